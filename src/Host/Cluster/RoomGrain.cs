using Fairdice.Host.Live.Relay;
using Fairdice.Protocol.Rooms;
using Orleans;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Gives a relay room its one place in the cluster. The room itself is the one that a lone server runs, with members on
/// any node.
/// </summary>
internal sealed class RoomGrain(LocalRooms rooms, Nodes nodes) : Grain, IRoomGrain
{
    private readonly Dictionary<ConnectionId, RemoteMember> _members = [];

    private string Room => this.GetPrimaryKeyString();

    public async Task<Admission> JoinAsync(ConnectionId connection, string id, bool isNumbered, long? lastNum)
    {
        if (_members.ContainsKey(connection))
        {
            return Admission.Admitted;
        }

        var member = new RemoteMember(nodes.CourierTo(connection.Node), connection.Number);
        var admission = await rooms.JoinAsync(Room, new Entrant(id, isNumbered, lastNum), member);
        if (admission == Admission.Admitted)
        {
            _members.TryAdd(connection, member);
        }

        return admission;
    }

    public async Task<bool> SendAsync(ConnectionId connection, byte[] message)
    {
        if (_members.TryGetValue(connection, out var member))
        {
            await rooms.SendAsync(Room, member, message);
        }

        return member is not null;
    }

    public Task LeaveAsync(ConnectionId connection) => DropAsync(member => member == connection);

    // Each node with a member here calls this at every upkeep, which also keeps a quiet room in memory.
    public Task DropDeadAsync() => DropAsync(member => !nodes.IsAlive(member.Node));

    // Another node's death can end this grain too, and a member who only listens would never find out.
    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        var members = _members.Values.ToList();
        await DropAsync(_ => true);
        members.ForEach(member => member.Tell(RoomNews.Ended));
    }

    private async Task DropAsync(Func<ConnectionId, bool> which)
    {
        foreach (var (connection, member) in _members.Where(pair => which(pair.Key)).ToList())
        {
            _members.Remove(connection);
            await rooms.LeaveAsync(Room, member);
        }
    }

    private sealed class RemoteMember(Courier courier, long connection) : IRoomConnection
    {
        public void Receive(Parcel parcel, bool isReceipt) =>
            courier.Add(new RoomMail(connection, RoomNews.Live, [DataOf(parcel.Envelope, isReceipt)]));

        public void CatchUp(IReadOnlyList<MissedEnvelope> missed) =>
            courier.Add(
                new RoomMail(
                    connection,
                    RoomNews.CatchUp,
                    [.. missed.Select(each => DataOf(each.Envelope, each.IsReceipt))]
                )
            );

        public void Flush() => courier.Flush();

        public void CloseAsReplaced() => Tell(RoomNews.Replaced);

        public void Tell(RoomNews news) => courier.Send(new RoomMail(connection, news, []));

        private static EnvelopeData DataOf(RoomEnvelope envelope, bool isReceipt) =>
            new(
                (int)envelope.Intent,
                envelope.From,
                envelope.To,
                envelope.Num,
                envelope.TimeMilliseconds,
                envelope.Body,
                isReceipt
            );
    }
}
