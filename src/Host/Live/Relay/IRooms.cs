using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Live.Relay;

/// <summary>The doors' only way to the relay rooms. A connection awaits each call before it makes the next.</summary>
internal interface IRooms
{
    /// <summary>
    /// The Welcome, or what a resuming member missed, may reach <paramref name="connection"/> before this completes.
    /// </summary>
    ValueTask<Admission> JoinAsync(string room, Entrant entrant, IRoomConnection connection);

    /// <summary>
    /// The room keeps <paramref name="message"/>. One from a connection that has been replaced is dropped.
    /// </summary>
    ValueTask SendAsync(string room, IRoomConnection connection, byte[] message);

    /// <summary>Every connection that was admitted ends with this.</summary>
    ValueTask LeaveAsync(string room, IRoomConnection connection);
}

/// <summary>A door's connection, as one room sees it. No method may block, or call back into the room.</summary>
internal interface IRoomConnection
{
    /// <summary>Takes the next envelope. It is a receipt if this member sent it.</summary>
    void Receive(Parcel parcel, bool isReceipt);

    /// <summary>Takes what a resuming member missed, which may be too much to queue at once.</summary>
    void CatchUp(IReadOnlyList<MissedEnvelope> missed);

    /// <summary>Ends a run of the other calls.</summary>
    void Flush();

    /// <summary>A newer connection has taken the id, and this one is out of the room.</summary>
    void CloseAsReplaced();
}

/// <summary>Who asks to enter a room.</summary>
/// <param name="Id">As the other members will see it.</param>
/// <param name="IsNumbered">Whether the id is the client's own, which brings receipts, Leavers and resuming.</param>
/// <param name="LastNum">The last Num that it saw, if it is resuming.</param>
internal sealed record Entrant(string Id, bool IsNumbered, long? LastNum = null)
{
    /// <summary>Whose share a room that this opens comes out of.</summary>
    public System.Net.IPAddress? Address { get; init; }
}

internal readonly record struct MissedEnvelope(RoomEnvelope Envelope, bool IsReceipt);

internal enum Admission
{
    Admitted,
    BadLastNum,
    RoomIsFull,
    TooManyConnections,
    TooManyRooms,
}
