using System.Buffers;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Grammars;

/// <summary>The parts that one connection has sent so far. An upload that is too large keeps nothing, and is refused at its end.</summary>
internal sealed class GrammarUpload(GrammarUpload.Room room)
{
    private ArrayBufferWriter<byte> _parts = new();
    private Refusal? _refusal;

    public void Add(ReadOnlySpan<byte> part)
    {
        _refusal ??=
            _parts.WrittenCount + part.Length > StoryLimits.SavedGrammarBytes ? GrammarSource.TooLong
            : !room.TryTake(part.Length)
                ? Refusal.Limit("the server has too many unfinished uploads; send the grammar again later")
            : null;
        if (_refusal is null)
        {
            _parts.Write(part);
        }
        else
        {
            Drop();
        }
    }

    /// <summary>Hands over the whole file, which takes up its room until it has been dealt with, and starts afresh.</summary>
    public async Task<Result<Grammar>> FinishAsync(Func<byte[], Task<Result<Grammar>>> publish)
    {
        try
        {
            return _refusal
                ?? (
                    _parts.WrittenCount == 0
                        ? Refusal.OutOfOrder("`grammar part BASE64` comes before `grammar end`")
                        : await publish(_parts.WrittenSpan.ToArray())
                );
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
        _parts = new();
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
