using Fairdice.ClientLib.Checking;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tables;

/// <summary>
/// The lines after <c>size</c> are checked against the digests, so they wait here until those have come.
/// </summary>
internal sealed class DigestGate(TableObserver table, SeatChecker checker)
{
    private readonly Queue<TableEvent> _waiting = new();
    private readonly List<string?> _arriving = [];
    private bool _isWaived;

    /// <summary>Whether the server has given the digests on this connection.</summary>
    public bool IsConfirmed { get; private set; }

    public bool IsEmpty => _waiting.Count == 0;

    public bool IsShut => table.Size > 0 && checker.Digests is null && !_isWaived;

    public void Reconnected()
    {
        IsConfirmed = false;
        _arriving.Clear();
        _waiting.Clear();
    }

    public void Add(TableEvent line) => _waiting.Enqueue(line);

    public TableEvent? Next() => !IsShut && _waiting.TryDequeue(out var line) ? line : null;

    /// <summary>A table that ended at once may have given up its name before it was asked for its digests.</summary>
    public void WaiveIfFinished() => _isWaived = _waiting.Any(line => line is TableEvent.Finish);

    /// <summary>Takes one seat's digest, and gives them all once they have passed.</summary>
    public IReadOnlyList<string?>? Take(TableEvent.DigestOf digest)
    {
        ServerFraudException.ThrowIf(
            table.Size == 0 || digest.Seat != _arriving.Count,
            "it left out or reordered a seat's digest"
        );
        ServerFraudException.ThrowIf(
            checker.Digests is { } known && known[digest.Seat] != digest.Digest,
            "the digests have changed since this player recorded them"
        );
        _arriving.Add(digest.Digest);
        if (digest.Seat < table.Size)
        {
            return null;
        }

        if (checker.Digests is null)
        {
            checker.SeeDigests([.. _arriving]);
        }

        _arriving.Clear();
        IsConfirmed = true;
        return checker.Digests;
    }
}
