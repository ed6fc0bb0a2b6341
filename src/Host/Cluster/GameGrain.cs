using Fairdice.Host.Live.Tables;
using Fairdice.Protocol;
using Orleans;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Gives a <see cref="GameHost"/> its one place in the cluster, and replaces it from the journal if another has written
/// there. A game lives on the node that first asks for it, which is most often its maker's.
/// </summary>
[Reentrant, PreferLocalPlacement]
internal sealed class GameGrain(GameHosts hosts, ClusterIndex index, Nodes nodes, TableServices services)
    : Grain,
        IGameGrain
{
    private Task<GameHost>? _loading;
    private Task _gathering = Task.CompletedTask;
    private GameHost? _host;

    private string Game => this.GetPrimaryKeyString();

    public async Task<SiloAddress> SubmitAsync(Listener caller, long ticket, string command)
    {
        var host = await HostAsync();
        await host.SubmitAsync(caller, ticket, command);
        await SettleAsync(host, caller);
        return nodes.Self;
    }

    public async Task<RefusalData?> CreateAsync(
        Listener? maker,
        string ticket,
        string game,
        string rules,
        string options,
        bool fillWithBots
    )
    {
        var host = await HostAsync();
        var refusal = await host.CreateAsync(maker, ticket, game, rules, Terms.Parse(options), fillWithBots);
        await SettleAsync(host, null);
        host.Wake();
        return RefusalData.From(refusal);
    }

    public async Task<RefusalData?> WatchAsync(Listener caller)
    {
        var host = await HostAsync();
        var refusal = await host.WatchAsync(caller);
        await SettleAsync(host, caller);
        return RefusalData.From(refusal);
    }

    public async Task<int> RejoinAsync(Listener caller)
    {
        var host = await HostAsync();
        int replayed = await host.RejoinAsync(caller);
        await SettleAsync(host, caller);
        return replayed;
    }

    public async Task<RefusalData?> EndAsync()
    {
        var host = await HostAsync();
        var refusal = await host.EndAsync();
        await SettleAsync(host, null);
        return RefusalData.From(refusal);
    }

    public async Task LeaveAsync(ConnectionId connection)
    {
        var host = await HostAsync();
        host.Leave(listener => listener == connection);
        if (!_gathering.IsCompleted)
        {
            _ = LeaveOnceGatheredAsync(host, connection);
        }
    }

    public async Task WakeAsync() => (await HostAsync()).Leave(listener => !nodes.IsAlive(listener.Node));

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        if (_host is { } host)
        {
            host.Retire();
            await services.Journal.SettleAsync();
            hosts.Remove(host);

            // A node's death also ends activations on the others, perhaps after the upkeep has woken them.
            if (
                (host.IsWatchful || reason.ReasonCode != DeactivationReasonCode.ActivationIdle)
                && !host.IsEmpty
                && !nodes.IsStopping
            )
            {
                WakeSuccessor();
            }
        }
    }

    private async Task<GameHost> HostAsync()
    {
        bool hasLostLease = _loading is { IsCompletedSuccessfully: true, Result.Lease.IsLost: true };
        if (_loading is null || _loading.IsFaulted || hasLostLease)
        {
            _loading = LoadAsync();
        }

        var host = await _loading;
        StayWhileNeeded(host);
        return host;
    }

    // The upkeep's call renews this long before it runs out. A game that sleeps is left for Orleans to collect.
    private void StayWhileNeeded(GameHost host) =>
        DelayDeactivation(host.IsWatchful ? TimeSpan.FromMinutes(15) : TimeSpan.Zero);

    private async Task<GameHost> LoadAsync()
    {
        string game = Game;
        var host = new GameHost(
            game,
            await services.ReadSettledAsync(store => store.Tables.Named(game)),
            nodes,
            services
        );
        try
        {
            await host.LoadAsync(index);
        }
        catch
        {
            host.Retire();
            throw;
        }

        _host = host;
        hosts.Add(host);
        if (!host.IsEmpty)
        {
            _gathering = GatherListenersAsync(host);
        }

        _ = LetGoWhenLostAsync(host);
        return host;
    }

    private async Task GatherListenersAsync(GameHost host)
    {
        await Task.WhenAll(
            nodes.Alive.Select(node =>
                nodes.TryAsync(
                    async () => Array.ForEach(await nodes.At(node).ListenersAsync(Game), host.Reattach),
                    isPointless: () => !nodes.IsAlive(node) || host.Lease.IsLost
                )
            )
        );
        host.NoteAbsences();
    }

    // Its node may have listed the connection just before it ended, and that list may still be on its way.
    private async Task LeaveOnceGatheredAsync(GameHost host, ConnectionId connection)
    {
        await _gathering;
        host.Leave(listener => listener == connection);
    }

    private async Task LetGoWhenLostAsync(GameHost host)
    {
        await host.Lease.Lost;
        host.Retire();
        hosts.Remove(host);
        services.Log.LostTable(Game);
        WakeSuccessor();
    }

    /// <summary>
    /// Whichever activation Orleans knows next reads the journal afresh, and takes the listeners back. The call
    /// outlives this one.
    /// </summary>
    private void WakeSuccessor()
    {
        var successor = this.AsReference<IGameGrain>();
        _ = Task.Run(() => nodes.TryAsync(successor.WakeAsync));
    }

    /// <summary>
    /// Fails unless what the call caused is on disk under a lease that still holds, so that its caller tries again.
    /// </summary>
    private async Task SettleAsync(GameHost host, Listener? caller)
    {
        if (!await services.Journal.SettleAsync() || host.Lease.IsLost)
        {
            throw new IOException("the table's journal did not take the command");
        }

        StayWhileNeeded(host);
        if (caller is not null)
        {
            await nodes.CourierTo(caller.Connection.Node).DeliveredAsync();
        }
    }
}
