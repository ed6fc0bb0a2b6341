using System.Text;
using Fairdice.Host.Doors.Text;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Relay;
using Fairdice.Protocol;
using Fairdice.Protocol.Rooms;

namespace Fairdice.Host.Doors.Relay;

/// <summary>
/// The rooms that one text connection is in. It has one id in all of them, and sends to the one that it named last.
/// </summary>
internal sealed class TextRooms(IRooms rooms, TextPeer peer, string id, int mostRooms, long? insecureStamp)
    : ITextHandler
{
    private static readonly Refusal InNoRoom = Refusal.OutOfOrder("you are in no room; `room ROOM` enters one");

    private readonly List<LinesInRoom> _entered = new(1);

    public ValueTask<Refusal?> HandleAsync(Move line) =>
        line.Verb switch
        {
            "send" => SendAsync(line.Arguments),
            "room" => EnterAsync(line.Arguments),
            _ => PartAsync(line.Arguments),
        };

    public async ValueTask DisposeAsync()
    {
        foreach (var connection in _entered)
        {
            await rooms.LeaveAsync(connection.Room, connection);
        }
    }

    private async ValueTask<Refusal?> SendAsync(string message)
    {
        if (_entered.Count == 0)
        {
            return InNoRoom;
        }

        if (message.Length == 0)
        {
            return Refusal.Syntax("expected `send JSON`");
        }

        await rooms.SendAsync(_entered[^1].Room, _entered[^1], Encoding.UTF8.GetBytes(message));
        return null;
    }

    private async ValueTask<Refusal?> EnterAsync(string room)
    {
        if (room.Length == 0 || room.Contains(' '))
        {
            return Refusal.Syntax("expected `room ROOM`, where ROOM is one word");
        }

        if (RoomSyntax.CheckName(room) is { } malformed)
        {
            return malformed;
        }

        if (Take(room) is { } known)
        {
            _entered.Add(known);
            peer.Send(ServerLine.Plain.Ok);
            return null;
        }

        if (_entered.Count == mostRooms)
        {
            return Refusal.Limit($"a connection may be in {mostRooms} rooms; `part ROOM` leaves one");
        }

        var connection = new LinesInRoom(room, peer.Outbox, insecureStamp);
        var refusal = (
            await rooms.JoinAsync(
                room,
                new Entrant(id, IsNumbered: false) { Address = peer.Caller.Address },
                connection
            )
        ).AsRefusal();
        if (refusal is null)
        {
            _entered.Add(connection);
        }

        return refusal;
    }

    private async ValueTask<Refusal?> PartAsync(string room)
    {
        if (Take(room.Length > 0 ? room : _entered.LastOrDefault()?.Room) is not { } connection)
        {
            return room.Length > 0 ? Refusal.OutOfOrder($"you are not in the room {WireText.Excerpt(room)}") : InNoRoom;
        }

        await rooms.LeaveAsync(connection.Room, connection);
        peer.Send(ServerLine.Plain.Ok);
        return null;
    }

    private LinesInRoom? Take(string? room) =>
        _entered.Find(connection => connection.Room == room) is { } found && _entered.Remove(found) ? found : null;

    private sealed class LinesInRoom(string room, Outbox outbox, long? insecureStamp) : IRoomConnection
    {
        public string Room => room;

        public void Receive(Parcel parcel, bool isReceipt) =>
            outbox.Write(parcel.Line ??= EnvelopeWriter.Line(room, parcel.Envelope.StampedAt(insecureStamp)));

        public void Flush() => outbox.Flush();

        public void CatchUp(IReadOnlyList<MissedEnvelope> missed) =>
            throw new InvalidOperationException("An issued id never resumes.");

        public void CloseAsReplaced() => throw new InvalidOperationException("An issued id is never replaced.");
    }
}
