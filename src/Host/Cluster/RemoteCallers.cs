using Fairdice.Host.Live.Tables;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Cluster;

/// <summary>The callers that stand for connections, on any node, at one game.</summary>
internal sealed class RemoteCallers(Nodes nodes, Lease lease)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<ConnectionId, Caller> _callers = [];
    private readonly Dictionary<ConnectionId, Ticket> _lastTickets = [];
    private readonly Dictionary<string, (long Epoch, Caller Caller)> _newest = new(Names.Comparer);

    public Caller Find(Listener listener, out bool wasKnown)
    {
        lock (_lock)
        {
            var connection = listener.Connection;
            wasKnown = _callers.TryGetValue(connection, out var caller);
            caller ??= new Caller(
                new RemoteClient(nodes.CourierTo(connection.Node), connection.Number, lease),
                listener.Address
            );
            _callers[connection] = caller;
            if (listener.Session is { } session && caller.Session is null)
            {
                caller.Session = session.ToStored();
                KeepNewer(caller, session);
            }

            return caller;
        }
    }

    /// <summary>A command has come through the grain, so later ones may come by <see cref="Express"/>.</summary>
    public void NoteTicket(ConnectionId connection, Ticket ticket)
    {
        lock (_lock)
        {
            if (ticket.Number > _lastTickets.GetValueOrDefault(connection).Number)
            {
                _lastTickets[connection] = ticket;
            }
        }
    }

    /// <summary>Null for a stranger, and for a command that was so slow that its sender has gone another way.</summary>
    public (Caller Caller, Ticket Ticket)? TakeTicket(ConnectionId connection, long number)
    {
        lock (_lock)
        {
            if (!_lastTickets.TryGetValue(connection, out var last) || number <= last.Number)
            {
                return null;
            }

            return (_callers[connection], _lastTickets[connection] = last with { Number = number });
        }
    }

    public List<Caller> Remove(Func<ConnectionId, bool> which)
    {
        lock (_lock)
        {
            var gone = _callers.Where(pair => which(pair.Key)).ToList();
            foreach (var (connection, _) in gone)
            {
                _callers.Remove(connection);
                _lastTickets.Remove(connection);
            }

            return gone.ConvertAll(pair => pair.Value);
        }
    }

    public void Clear()
    {
        lock (_lock)
        {
            _callers.Clear();
            _lastTickets.Clear();
            _newest.Clear();
        }
    }

    /// <summary>
    /// Of two connections for one name, the one with the older epoch is gone, whichever is heard from first.
    /// </summary>
    private void KeepNewer(Caller caller, SessionData session)
    {
        var (epoch, rival) = _newest.GetValueOrDefault(session.Name);
        if (epoch > session.Epoch)
        {
            caller.IsGone = true;
            return;
        }

        rival?.IsGone = true;
        _newest[session.Name] = (session.Epoch, caller);
    }
}
