using System.Net;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Cluster;

/// <summary>What a node logs about its cluster.</summary>
internal static partial class ClusterLog
{
    [LoggerMessage(LogLevel.Information, "Node {Node} is in the cluster")]
    public static partial void NodeJoined(this ILogger log, IPEndPoint node);

    [LoggerMessage(LogLevel.Information, "Node {Node} has left the cluster")]
    public static partial void NodeLeft(this ILogger log, IPEndPoint node);

    [LoggerMessage(
        LogLevel.Information,
        "Nodes meet in the database, so the Redis server that --cluster names is not used"
    )]
    public static partial void IgnoresRedis(this ILogger log);

    [LoggerMessage(
        LogLevel.Warning,
        "Nodes talk on {Address} without TLS, so whoever reaches that port can read secrets and act as a node"
    )]
    public static partial void NodesTalkInClear(this ILogger log, IPEndPoint address);

    [LoggerMessage(LogLevel.Warning, "Table {Game} has moved to another node, and this one has let go of it")]
    public static partial void LostTable(this ILogger log, string game);

    [LoggerMessage(LogLevel.Warning, "The cluster's upkeep failed, and will be tried again: {Cause}")]
    public static partial void UpkeepFailed(this ILogger log, string cause);

    [LoggerMessage(
        LogLevel.Critical,
        "The cluster has gone on without this node, so it stops; start it again to rejoin"
    )]
    public static partial void Expelled(this ILogger log);

    [LoggerMessage(LogLevel.Critical, "This node cannot go on, and stops: {Cause}")]
    public static partial void FailedFatally(this ILogger log, Exception? problem, string? cause);
}
