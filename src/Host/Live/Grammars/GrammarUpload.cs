using System.Buffers;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Host.Operations.Budget;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Grammars;

/// <summary>
/// The parts that one connection has sent so far. An upload that is too large keeps nothing, and is refused at its end.
/// </summary>
internal sealed class GrammarUpload(GrammarUpload.Room room)
{
    private static readonly Refusal NoRoom = Refusal.Limit(
        "the server has too many unfinished uploads; send the grammar again later"
    );

    private ArrayBufferWriter<byte> _parts = new();
    private Holding? _holding;
    private Refusal? _refusal;

    public void Add(ReadOnlySpan<byte> part, Share share)
    {
        _refusal ??= TakeRoom(part.Length, share);
        if (_refusal is null)
        {
            _parts.Write(part);
        }
        else
        {
            Drop();
        }
    }

    /// <summary>
    /// Hands over the whole file, which takes up its room until it has been dealt with, and starts afresh.
    /// </summary>
    public async Task<Result<Grammar>> FinishAsync(Func<ReadOnlyMemory<byte>, Task<Result<Grammar>>> publish)
    {
        try
        {
            if (_refusal is null && _parts.WrittenCount == 0)
            {
                return Refusal.OutOfOrder("`grammar part BASE64` comes before `grammar end`");
            }

            return _refusal ?? await publish(_parts.WrittenMemory);
        }
        finally
        {
            _refusal = null;
            Drop();
        }
    }

    public void Drop()
    {
        room.Release(_parts.WrittenCount);
        _holding?.Dispose();
        _holding = null;
        _parts = new();
    }

    private Refusal? TakeRoom(int more, Share share)
    {
        int length = _parts.WrittenCount + more;
        if (length > StoryLimits.SavedGrammarBytes)
        {
            return GrammarSource.TooLong;
        }

        // The buffer grows by doubling.
        _holding ??= new Holding(share);
        return _holding.TryResize(2L * length) ?? (room.TryTake(more) ? null : NoRoom);
    }

    /// <summary>The memory that all connections' uploads share.</summary>
    internal sealed class Room(long bytes)
    {
        private long _used;

        public bool TryTake(int amount)
        {
            bool fits = Interlocked.Add(ref _used, amount) <= bytes;
            Release(fits ? 0 : amount);
            return fits;
        }

        public void Release(int amount) => Interlocked.Add(ref _used, -amount);
    }
}
