using System.Threading.Channels;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Microsoft.Extensions.Hosting;
using Orleans;
using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Brings a dead node's tables back to life, so that their deadlines fire with nobody calling, and drops what has run
/// out.
/// </summary>
internal sealed class Upkeep(
    IGrainFactory grains,
    IClusterMembershipService membership,
    Nodes nodes,
    ClusterIndex index,
    SessionRows sessions,
    GameHosts hosts,
    ClusterRooms rooms,
    TableServices services
) : BackgroundService
{
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(20);

    // Waking every watchful table is also the safety net for any that a failed call left asleep.
    private const int RoundsBetweenWakings = 15;
    private const int WakeAtOnce = 32;

    private readonly Channel<bool> _deaths = Channel.CreateBounded<bool>(
        new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite }
    );

    /// <summary>The doors open only after this, since a rejoin needs every table's index.</summary>
    public override async Task StartAsync(CancellationToken cancellationToken)
    {
        services.Log.Resumed(await WakeAllAsync());
        await base.StartAsync(cancellationToken);
    }

    public override Task StopAsync(CancellationToken cancellationToken)
    {
        nodes.Stop();
        return base.StopAsync(cancellationToken);
    }

    protected override Task ExecuteAsync(CancellationToken stoppingToken) =>
        Task.WhenAll(WatchAsync(stoppingToken), TendAsync(stoppingToken));

    private async Task WatchAsync(CancellationToken stopping)
    {
        var dead = membership.CurrentSnapshot.Members.Keys.Where(node => !nodes.IsAlive(node)).ToHashSet();
        await foreach (var snapshot in membership.MembershipUpdates.WithCancellation(stopping))
        {
            var known = dead.Count;
            dead.UnionWith(
                snapshot.Members.Values.Where(node => node.Status == SiloStatus.Dead).Select(node => node.SiloAddress)
            );
            if (dead.Count > known)
            {
                _deaths.Writer.TryWrite(true);
            }
        }
    }

    private async Task TendAsync(CancellationToken stopping)
    {
        var death = _deaths.Reader.ReadAsync(stopping).AsTask();
        bool owesWaking = false;
        for (int round = 1; !stopping.IsCancellationRequested; round++)
        {
            bool hasNodeDied =
                await Task.WhenAny(death, Task.Delay(Every, stopping)) == death && !stopping.IsCancellationRequested;
            death = hasNodeDied ? _deaths.Reader.ReadAsync(stopping).AsTask() : death;
            owesWaking |= hasNodeDied || round % RoundsBetweenWakings == 0;
            try
            {
                await Task.WhenAll(rooms.UpkeepAsync(hasNodeDied), owesWaking ? WakeAllAsync() : Task.CompletedTask);
                owesWaking = false;
                hosts.ForEach(host => host.Sweep());
                await WakeAsync(await index.GamesDueAsync(services.Time.GetUtcNow() + (2 * Every)));
                await sessions.SweepAsync(nodes.IsAlive);
                await index.RecountAsync();
            }
            catch (IOException problem)
            {
                services.Log.UpkeepFailed(problem.Message);
            }
        }
    }

    private Task WakeAsync(List<string> games) =>
        Parallel.ForEachAsync(games, new ParallelOptions { MaxDegreeOfParallelism = WakeAtOnce }, async (game, _) =>
            await nodes.TryAsync(grains.GetGrain<IGameGrain>(game).WakeAsync)
        );

    private async Task<int> WakeAllAsync()
    {
        await WakeAsync(await index.WatchfulGamesAsync());
        await services.Journal.SettleAsync();
        await sessions.SweepAsync(nodes.IsAlive);
        await index.RecountAsync();
        return (int)index.Totals.OpenTables;
    }
}
