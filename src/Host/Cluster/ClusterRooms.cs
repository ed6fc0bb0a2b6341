using System.Collections.Concurrent;
using Fairdice.Host.Live.Relay;
using Fairdice.Protocol.Rooms;
using Orleans;

namespace Fairdice.Host.Cluster;

/// <summary>
/// The relay rooms, wherever they are. A room that dies with its node is entered afresh, so its members get a new
/// Welcome.
/// </summary>
internal sealed class ClusterRooms(IGrainFactory grains, Nodes nodes, Connections connections) : IRooms
{
    private readonly ConcurrentDictionary<(string Room, IRoomConnection Connection), Member> _members = new();
    private readonly ConcurrentDictionary<long, Member> _byNumber = new();

    public async ValueTask<Admission> JoinAsync(string room, Entrant entrant, IRoomConnection connection)
    {
        var member = new Member(connections.NewId(), grains.GetGrain<IRoomGrain>(room), entrant, connection);
        _byNumber[member.Id.Number] = member;
        try
        {
            var admission = await nodes.RetryAsync(() =>
                member.Room.JoinAsync(member.Id, entrant.Id, entrant.IsNumbered, entrant.LastNum)
            );
            if (admission == Admission.Admitted)
            {
                _members[(room, connection)] = member;
            }

            return admission;
        }
        finally
        {
            if (!_members.ContainsKey((room, connection)))
            {
                _byNumber.TryRemove(member.Id.Number, out _);
            }
        }
    }

    /// <summary>
    /// A message is not sent again after a call that may have arrived, since a room cannot tell a repeat.
    /// </summary>
    public async ValueTask SendAsync(string room, IRoomConnection connection, byte[] message)
    {
        if (!_members.TryGetValue((room, connection), out var member))
        {
            return;
        }

        try
        {
            if (!await member.Room.SendAsync(member.Id, message))
            {
                await EnterAgainIfLostAsync(member);
                await member.Room.SendAsync(member.Id, message);
            }
        }
        catch (Exception problem) when (Nodes.IsPassing(problem))
        {
            await EnterAgainIfLostAsync(member);
        }
    }

    public async ValueTask LeaveAsync(string room, IRoomConnection connection)
    {
        if (_members.TryRemove((room, connection), out var member))
        {
            _byNumber.TryRemove(member.Id.Number, out _);
            await nodes.TryAsync(() => member.Room.LeaveAsync(member.Id));
        }
    }

    public void Deliver(RoomMail mail)
    {
        if (_byNumber.GetValueOrDefault(mail.Connection) is not { Connection: var connection } member)
        {
            return;
        }

        switch (mail.News)
        {
            case RoomNews.Live:
                connection.Receive(new Parcel(EnvelopeOf(mail.Envelopes[0])), mail.Envelopes[0].IsReceipt);
                break;
            case RoomNews.CatchUp:
                connection.CatchUp([
                    .. mail.Envelopes.Select(data => new MissedEnvelope(EnvelopeOf(data), data.IsReceipt)),
                ]);
                break;
            case RoomNews.Replaced:
                _byNumber.TryRemove(mail.Connection, out _);
                connection.CloseAsReplaced();
                break;
            case RoomNews.Ended:
                _ = EnterAgainIfLostAsync(member);
                break;
        }

        connection.Flush();
    }

    public async Task UpkeepAsync(bool hasNodeDied)
    {
        var rooms = _members.Values.Select(member => member.Room).DistinctBy(room => room.GetPrimaryKeyString());
        await Parallel.ForEachAsync(rooms, async (room, _) => await nodes.TryAsync(room.DropDeadAsync));
        if (hasNodeDied)
        {
            await Parallel.ForEachAsync(_members.Values, async (member, _) => await EnterAgainIfLostAsync(member));
        }
    }

    private static RoomEnvelope EnvelopeOf(EnvelopeData data) =>
        new((Intent)data.Intent, data.From, data.To, data.Num, data.TimeMilliseconds, data.Body);

    // Joining again changes nothing for a member whom the room still knows.
    private Task EnterAgainIfLostAsync(Member member) =>
        nodes.TryAsync(() =>
            _byNumber.ContainsKey(member.Id.Number)
                ? member.Room.JoinAsync(member.Id, member.Entrant.Id, member.Entrant.IsNumbered, lastNum: null)
                : Task.CompletedTask
        );

    private sealed record Member(ConnectionId Id, IRoomGrain Room, Entrant Entrant, IRoomConnection Connection);
}
