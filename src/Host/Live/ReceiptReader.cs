using System.Data.Common;
using System.Runtime.CompilerServices;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live;

/// <summary>One receipt on its way to one client, a stretch at a time, so that a slow reader holds little.</summary>
internal sealed class ReceiptReader : IDisposable
{
    // A stretch is a whole number of the text protocol's parts.
    private const int LeastStretch = 16 * WireText.PartBytes;

    // SQLite walks a blob from its start to find a stretch, so a large receipt gets larger ones.
    private const int MostStretches = 64;

    private readonly IStore _store;
    private readonly string _id;
    private readonly Holding _holding;

    private ReceiptReader(IStore store, string id, int length, Share share)
    {
        _store = store;
        _id = id;
        _holding = new Holding(share);
        Length = length;
    }

    public static Refusal NotFound { get; } = new(ErrorCodes.NotFound, "no receipt has that ID");

    public int Length { get; }

    private int StretchBytes => LeastStretch * (1 + (Length / MostStretches / LeastStretch));

    public static async Task<Result<ReceiptReader>> OpenAsync(IStore store, string id, Share share)
    {
        int? length;
        try
        {
            length = await Task.Run(() => store.ReceiptLength(id));
        }
        catch (DbException)
        {
            return Journal.Unavailable;
        }

        if (length is null)
        {
            return NotFound;
        }

        // The door has a copy of the stretch too, in its own form.
        var reader = new ReceiptReader(store, id, length.Value, share);
        return reader._holding.TryResize(2L * Math.Min(reader.StretchBytes, reader.Length)) is { } refusal
            ? refusal
            : reader;
    }

    /// <exception cref="IOException">The store has failed, or has dropped the receipt meanwhile.</exception>
    public async IAsyncEnumerable<byte[]> ReadAsync([EnumeratorCancellation] CancellationToken cancellation = default)
    {
        for (int offset = 0; offset < Length && !cancellation.IsCancellationRequested; offset += StretchBytes)
        {
            yield return await ReadAsync(offset);
        }
    }

    public void Dispose() => _holding.Dispose();

    private async Task<byte[]> ReadAsync(int offset)
    {
        await Task.Yield();
        using var turn = await _holding.Share.TakeTurnAsync(isHeavy: offset > 0);
        try
        {
            byte[] stretch = _store.ReadReceipt(_id, offset, StretchBytes);
            return stretch.Length > 0 ? stretch : throw new IOException("the receipt has been dropped");
        }
        catch (DbException problem)
        {
            throw new IOException(problem.Message, problem);
        }
    }
}
