using Fairdice.Host.Operations.Budget;
using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Live.Relay;

/// <summary>A room's latest events, without a gap, for members who resume.</summary>
/// <param name="limitBytes">The most that it keeps.</param>
/// <param name="holding">What its memory comes out of. When that runs short, it keeps less.</param>
internal sealed class RoomHistory(int limitBytes, Holding? holding)
{
    /// <summary>
    /// The longest that a link can be dead while its member is still in the room: the silence allowed, and then the
    /// grace.
    /// </summary>
    public static readonly TimeSpan Life = TimeSpan.FromSeconds(80);

    // An envelope, its slot in the queue and its body's header.
    private const int OverheadBytes = 96;

    // The budget is asked for this much at a time, and not for each message.
    private const int StepBytes = 8 * 1024;

    private readonly Queue<RoomEnvelope> _events = new();
    private long _bytes;

    private long WholeSteps => _bytes / StepBytes * StepBytes;

    public void Add(RoomEnvelope envelope)
    {
        _events.Enqueue(envelope);
        _bytes += WeightOf(envelope);
        Trim(envelope.TimeMilliseconds);
    }

    public void Trim(long nowMilliseconds)
    {
        long oldestKept = nowMilliseconds - (long)Life.TotalMilliseconds;
        while (_events.TryPeek(out var oldest) && (_bytes > limitBytes || oldest.TimeMilliseconds < oldestKept))
        {
            DropOldest();
        }

        while (holding?.TryResize(WholeSteps) is not null)
        {
            DropOldest();
        }
    }

    /// <summary>The latest events, or null if some of them are gone.</summary>
    public IEnumerable<RoomEnvelope>? Latest(long count) =>
        count <= _events.Count ? _events.Skip(_events.Count - (int)count) : null;

    // A Peer shares its lists of ids with its sender's other messages. Any other event has its own.
    private static int WeightOf(RoomEnvelope envelope) =>
        OverheadBytes + (envelope.Body?.Length ?? envelope.To.Length * IntPtr.Size);

    private void DropOldest() => _bytes -= WeightOf(_events.Dequeue());
}
