namespace Fairdice.Protocol.Rooms;

internal enum Intent
{
    Welcome,
    Joiner,
    Peer,
    Leaver,
}

/// <summary>
/// One thing that happened in a room, before it is put into either dialect. Its arrays are shared, and never change.
/// </summary>
/// <param name="Intent">What happened.</param>
/// <param name="From">Who caused it or, in a Welcome, who was already there.</param>
/// <param name="To">Who it is for.</param>
/// <param name="Num">Its place among the room's events.</param>
/// <param name="TimeMilliseconds">Since 1970.</param>
/// <param name="Body">A Peer's message, exactly as it was sent.</param>
internal sealed record RoomEnvelope(
    Intent Intent,
    string[] From,
    string[] To,
    long Num,
    long TimeMilliseconds,
    byte[]? Body = null
)
{
    /// <summary>Shows a fixed time, where snapshot tests need one.</summary>
    public RoomEnvelope StampedAt(long? milliseconds) =>
        milliseconds is { } stamp ? this with { TimeMilliseconds = stamp } : this;
}
