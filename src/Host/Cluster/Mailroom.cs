using Fairdice.Host.Operations;
using Fairdice.Host.Output;
using Fairdice.Protocol.Parsing;
using Microsoft.Extensions.Logging;
using Orleans.Runtime;
using Request = Fairdice.Protocol.Request;

namespace Fairdice.Host.Cluster;

/// <summary>Hands the mail that reaches this node to its connections and tables.</summary>
internal sealed class Mailroom(Connections connections, ClusterRooms rooms, Express express, ILogger<Mailroom> log)
{
    // A client expects to be served by one thread at a time.
    private readonly Lock _lock = new();
    private readonly HashSet<IClient> _written = [];

    public void Take(SiloAddress sender, Mail[] mail)
    {
        lock (_lock)
        {
            foreach (var item in mail)
            {
                Deliver(item);
            }

            foreach (var client in _written)
            {
                client.Flush();
            }

            _written.Clear();
        }

        foreach (var item in mail)
        {
            if (item is CommandMail command)
            {
                var request = RequestParser.Parse(command.Line, out _).Value as Request.AtTable;
                express.Arrive(new ConnectionId(sender, command.Connection), command.Ticket, request);
            }
            else if (item is OutcomeMail outcome)
            {
                express.Finish(outcome);
            }
        }
    }

    private void Deliver(Mail item)
    {
        var connection = item is RoomMail or CommandMail or OutcomeMail ? null : connections.Find(item.Connection);
        try
        {
            if (item is RoomMail room)
            {
                rooms.Deliver(room);
            }
            else if (connection is not null)
            {
                _written.Add(connection.Caller.Client);
                connection.Deliver(item);
            }
        }
        catch (Exception bug)
        {
            log.ConnectionFaulted(bug);
            connection?.Caller.Client.Close(CloseReason.Faulted);
        }
    }
}
