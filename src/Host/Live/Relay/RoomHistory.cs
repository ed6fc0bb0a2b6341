using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Live.Relay;

/// <summary>A room's latest events, without a gap, for members who resume.</summary>
internal sealed class RoomHistory(int limitBytes)
{
    /// <summary>The longest that a link can be dead while its member is still in the room: the silence allowed, and then the grace.</summary>
    public static readonly TimeSpan Life = TimeSpan.FromSeconds(80);

    // An envelope, its slot in the queue and its body's header.
    private const int OverheadBytes = 96;

    private readonly Queue<RoomEnvelope> _events = new();
    private long _bytes;

    public void Add(RoomEnvelope envelope)
    {
        _events.Enqueue(envelope);
        _bytes += WeightOf(envelope);
        Trim(envelope.TimeMilliseconds);
    }

    public void Trim(long nowMilliseconds)
    {
        while (
            _events.TryPeek(out var oldest)
            && (_bytes > limitBytes || nowMilliseconds - oldest.TimeMilliseconds > Life.TotalMilliseconds)
        )
        {
            _bytes -= WeightOf(_events.Dequeue());
        }
    }

    /// <summary>The latest events, or null if some of them are gone.</summary>
    public IEnumerable<RoomEnvelope>? Latest(long count) =>
        count <= _events.Count ? _events.Skip(_events.Count - (int)count) : null;

    // A Peer shares its lists of ids with its sender's other messages. Any other event has its own.
    private static int WeightOf(RoomEnvelope envelope) =>
        OverheadBytes + (envelope.Body?.Length ?? envelope.To.Length * IntPtr.Size);
}
