using Fairdice.Host.Live.Tables;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Cluster;

/// <summary>
/// The callers that stand for other nodes' connections at one game. Only the game's grain uses it, one turn at a time.
/// </summary>
internal sealed class RemoteCallers(Nodes nodes, Lease lease)
{
    private readonly Dictionary<ConnectionId, Caller> _callers = [];
    private readonly Dictionary<string, (long Epoch, Caller Caller)> _newest = new(Names.Comparer);

    public bool Knows(ConnectionId connection) => _callers.ContainsKey(connection);

    public Caller Find(Listener listener)
    {
        var connection = listener.Connection;
        if (!_callers.TryGetValue(connection, out var caller))
        {
            caller = new Caller(
                new RemoteClient(nodes.CourierTo(connection.Node), connection.Number, lease),
                address: null
            );
            _callers[connection] = caller;
        }

        if (listener.Session is { } session && caller.Session is null)
        {
            caller.Session = session.ToStored();
            KeepNewer(caller, session);
        }

        return caller;
    }

    public List<Caller> Remove(Func<ConnectionId, bool> which)
    {
        var gone = _callers.Where(pair => which(pair.Key)).ToList();
        gone.ForEach(pair => _callers.Remove(pair.Key));
        return gone.ConvertAll(pair => pair.Value);
    }

    public void Clear()
    {
        _callers.Clear();
        _newest.Clear();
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
