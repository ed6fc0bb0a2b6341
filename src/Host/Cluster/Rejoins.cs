using System.Collections.Concurrent;
using System.Diagnostics;

namespace Fairdice.Host.Cluster;

/// <summary>
/// The rejoins under way on this node. After a node has gone, each loads all of its player's recent tables anew, and the
/// player cannot move until that is done.
/// </summary>
internal sealed class Rejoins
{
    private static readonly TimeSpan SlowAfter = TimeSpan.FromSeconds(1);

    private readonly ConcurrentDictionary<Connection, long> _began = new();

    public bool AreSlow => _began.Any(rejoin => Stopwatch.GetElapsedTime(rejoin.Value) > SlowAfter);

    public void Begin(Connection connection) => _began[connection] = Stopwatch.GetTimestamp();

    public void End(Connection connection) => _began.TryRemove(connection, out _);
}
