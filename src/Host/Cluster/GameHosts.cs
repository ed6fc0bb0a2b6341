using System.Collections.Concurrent;
using Fairdice.Host.Live.Tables;

namespace Fairdice.Host.Cluster;

/// <summary>The games that live on this node just now.</summary>
internal sealed class GameHosts
{
    private readonly ConcurrentDictionary<GameHost, bool> _hosts = new();

    public GameHosts(TableServices services)
    {
        services.Metrics.Gauge("tables_open", "Tables on this node that have not closed.", () =>
            _hosts.Count(pair => pair.Key.IsOpen)
        );
    }

    public void Add(GameHost host) => _hosts[host] = true;

    public void Remove(GameHost host) => _hosts.TryRemove(host, out _);

    public void ForEach(Action<GameHost> act)
    {
        foreach (var (host, _) in _hosts)
        {
            act(host);
        }
    }
}
