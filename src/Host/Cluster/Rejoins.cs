using System.Collections.Concurrent;
using System.Diagnostics;

namespace Fairdice.Host.Cluster;

/// <summary>
/// The rejoins under way on this node. After a node has gone, each loads all of its player's recent tables anew, and
/// the player cannot move until that is done.
/// </summary>
internal sealed class Rejoins
{
    private static readonly TimeSpan SlowAfter = TimeSpan.FromSeconds(1);

    // Later ones do not count, or a client could stop every clock by rejoining again and again.
    private static readonly TimeSpan ExpectedWithin = TimeSpan.FromSeconds(60);

    private readonly ConcurrentDictionary<Connection, long> _began = new();
    private long _tablesMovedAt = Stopwatch.GetTimestamp();

    /// <summary>Whether one that followed this node's start, or another's leaving, is taking long.</summary>
    public bool AreSlow => _began.Any(rejoin => IsSlow(rejoin.Value));

    public void NoteNodeLeft() => Volatile.Write(ref _tablesMovedAt, Stopwatch.GetTimestamp());

    public void Begin(Connection connection) => _began[connection] = Stopwatch.GetTimestamp();

    public void End(Connection connection) => _began.TryRemove(connection, out _);

    private bool IsSlow(long began) =>
        Stopwatch.GetElapsedTime(began) > SlowAfter
        && Stopwatch.GetElapsedTime(Volatile.Read(ref _tablesMovedAt), began) < ExpectedWithin;
}
