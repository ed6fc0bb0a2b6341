using Fairdice.Host.Live.Tables;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Cluster;

/// <summary>The callers that stand for other nodes' connections at one game. Only the game's grain uses it, one turn at a time.</summary>
internal sealed class RemoteCallers(Nodes nodes, Lease lease)
{
    private readonly Dictionary<ConnectionId, Caller> _callers = [];
    private readonly Dictionary<string, (long Epoch, Caller Caller)> _newest = new(Names.Comparer);

    /// <summary>Of two connections for one name, the one with the older epoch is gone, whichever is heard from first.</summary>
    public Caller Find(Listener listener, out bool isFirstMeeting)
    {
        isFirstMeeting = !_callers.TryGetValue(listener.Connection, out var caller);
        caller ??= _callers[listener.Connection] = new Caller(
            new RemoteClient(nodes.CourierTo(listener.Connection.Node), listener.Connection.Number, lease),
            address: null
        );
        if (listener.Session is { } session && caller.Session is null)
        {
            caller.Session = session.ToStored();
            var (epoch, rival) = _newest.GetValueOrDefault(session.Name);
            (epoch > session.Epoch ? caller : rival)?.IsGone = true;
            _newest[session.Name] = epoch > session.Epoch ? (epoch, rival) : (session.Epoch, caller);
        }

        return caller;
    }

    public List<Caller> Remove(Func<ConnectionId, bool> which)
    {
        var gone = _callers.Where(pair => which(pair.Key)).ToList();
        gone.ForEach(pair => _callers.Remove(pair.Key));
        return gone.ConvertAll(pair => pair.Value);
    }

    /// <summary>Where there is no table, there is nobody to remember.</summary>
    public void ForgetIf(bool hasNoTable)
    {
        if (hasNoTable)
        {
            _callers.Clear();
            _newest.Clear();
        }
    }
}
