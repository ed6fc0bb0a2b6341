using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Asks the other nodes how they are. A player whose node is out of order cannot reach a table here, so that is this
/// node's trouble too, long before Orleans calls the other dead.
/// </summary>
internal sealed class NodeWatch(
    Nodes nodes,
    Troubles troubles,
    Rejoins rejoins,
    ServerSettings settings,
    IHostApplicationLifetime lifetime,
    ILogger<NodeWatch> log
) : BackgroundService
{
    private static readonly TimeSpan Every = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan AnswerWithin = TimeSpan.FromSeconds(2);

    // A silent node closes no connection, so its players leave it only when their own clients lose patience.
    private static readonly TimeSpan ClientsNoticeWithin = TimeSpan.FromSeconds(60);

    private readonly Dictionary<SiloAddress, long> _silentSince = [];
    private HashSet<SiloAddress> _peers = [];

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        LogSetup();

        // Its doors close first, and its tables must not miss their players before they have moved.
        lifetime.ApplicationStopping.Register(() => troubles.Begin(Trouble.NodeIsStopping, "its tables will move"));
        using var timer = new PeriodicTimer(Every);
        do
        {
            NoteChanges([.. nodes.Active.Where(node => !node.Equals(nodes.Self))]);
            if (await FindTroubleAsync() is { } cause)
            {
                troubles.Begin(Trouble.NodeIsOut, cause);
            }
            else
            {
                troubles.End(Trouble.NodeIsOut);
            }
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private void LogSetup()
    {
        if (settings.Get(ClusterFeature.Cluster) == ClusterFlag.NamesRedis)
        {
            log.IgnoresRedis();
        }

        if (NodeTls.IsExposed(settings, nodes.Self.Endpoint.Address))
        {
            log.NodesTalkInClear(nodes.Self.Endpoint);
        }
    }

    private void NoteChanges(HashSet<SiloAddress> peers)
    {
        foreach (var node in peers.Except(_peers))
        {
            log.NodeJoined(node.Endpoint);
        }

        foreach (var node in _peers.Except(peers))
        {
            log.NodeLeft(node.Endpoint);

            // Its players have had to find another node.
            troubles.Passed();
            rejoins.NoteNodeLeft();
        }

        _peers = peers;
    }

    private async Task<string?> FindTroubleAsync()
    {
        var answers = await Task.WhenAll(_peers.Select(async node => (Node: node, Health: await AskAsync(node))));
        foreach (var (node, health) in answers)
        {
            if (health == NodeHealth.Silent)
            {
                _silentSince.TryAdd(node, TimeProvider.System.GetTimestamp());
            }
            else if (health != NodeHealth.Unreachable)
            {
                _silentSince.Remove(node);
            }
        }

        foreach (var (node, since) in _silentSince)
        {
            if (TimeProvider.System.GetElapsedTime(since) > ClientsNoticeWithin)
            {
                _silentSince.Remove(node);
            }
        }

        var causes = answers
            .Where(answer => answer.Health is not (NodeHealth.Well or NodeHealth.Replaying))
            .Select(answer => $"{answer.Node.Endpoint} is {answer.Health.ToString().ToLowerInvariant()}")
            .Concat(nodes.Leaving.Select(node => $"{node.Endpoint} is stopping"))
            .Concat(_silentSince.Keys.Select(node => $"players may still be waiting for {node.Endpoint}"));
        bool areRejoinsSlow = rejoins.AreSlow || answers.Any(answer => answer.Health == NodeHealth.Replaying);
        return causes.FirstOrDefault() ?? (areRejoinsSlow ? "its players are still rejoining" : null);
    }

    private async Task<NodeHealth> AskAsync(SiloAddress node)
    {
        try
        {
            return await nodes.At(node).HealthAsync().WaitAsync(AnswerWithin);
        }
        catch (TimeoutException)
        {
            return NodeHealth.Silent;
        }
        catch (Exception problem) when (Nodes.IsPassing(problem))
        {
            return NodeHealth.Unreachable;
        }
    }
}
