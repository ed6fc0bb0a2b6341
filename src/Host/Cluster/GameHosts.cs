using System.Collections.Concurrent;
using Fairdice.Host.Live.Tables;
using Fairdice.Protocol;

namespace Fairdice.Host.Cluster;

/// <summary>The games that live on this node just now.</summary>
internal sealed class GameHosts
{
    private readonly ConcurrentDictionary<string, GameHost> _hosts = new(Names.Comparer);

    public GameHosts(TableServices services)
    {
        services.Metrics.Gauge("tables_open", "Tables on this node that have not closed.", () =>
            _hosts.Count(pair => pair.Value.IsOpen)
        );
    }

    public void Add(GameHost host) => _hosts[host.Game] = host;

    /// <summary>Leaves a successor of the host alone.</summary>
    public void Remove(GameHost host) => _hosts.TryRemove(KeyValuePair.Create(host.Game, host));

    public GameHost? Find(string game) => _hosts.GetValueOrDefault(game);

    public void ForEach(Action<GameHost> act)
    {
        foreach (var (_, host) in _hosts)
        {
            act(host);
        }
    }
}
