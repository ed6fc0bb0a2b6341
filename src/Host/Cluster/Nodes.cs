using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Runtime;
using Orleans.Runtime.Services;

namespace Fairdice.Host.Cluster;

/// <summary>The cluster's nodes as this one sees them, and the way to each.</summary>
internal sealed class Nodes(
    IServiceProvider services,
    ILocalSiloDetails local,
    IClusterMembershipService membership,
    IHostApplicationLifetime lifetime
) : GrainServiceClient<INodeService>(services)
{
    public static readonly TimeSpan RetryEvery = TimeSpan.FromMilliseconds(200);

    // Longer than it takes to find a dead node and move its grains, and shorter than a client's patience with a silent
    // link.
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(40);

    private readonly ConcurrentDictionary<SiloAddress, Courier> _couriers = new();
    private readonly IServiceProvider _services = services;
    private volatile bool _isStopping;

    public SiloAddress Self => local.SiloAddress;

    // It needs this class, so it cannot be given to the constructor.
    public Mailroom Mailroom => field ??= _services.GetRequiredService<Mailroom>();

    public IEnumerable<SiloAddress> Alive => membership.CurrentSnapshot.Members.Keys.Where(IsAlive);

    /// <summary>Those that have joined, and have not begun to leave.</summary>
    public IEnumerable<SiloAddress> Active =>
        membership
            .CurrentSnapshot.Members.Values.Where(node => node.Status == SiloStatus.Active)
            .Select(node => node.SiloAddress);

    /// <summary>Those that have begun to leave, and may still hold tables.</summary>
    public IEnumerable<SiloAddress> Leaving =>
        membership
            .CurrentSnapshot.Members.Values.Where(node => node.Status is SiloStatus.ShuttingDown or SiloStatus.Stopping)
            .Select(node => node.SiloAddress);

    /// <summary>This node has stopped, and can reach no other.</summary>
    public bool HasLeft => lifetime.ApplicationStopped.IsCancellationRequested || !IsAlive(Self);

    public bool IsStopping => _isStopping;

    /// <summary>
    /// Whether a failure may pass: a node that died or froze, a grain on the move, or the database out of reach.
    /// </summary>
    public static bool IsPassing(Exception problem) =>
        problem is OrleansException or TimeoutException or IOException or OperationCanceledException;

    /// <summary>A node that this one has not heard of yet is taken to be new, not dead.</summary>
    public bool IsAlive(SiloAddress node) => membership.CurrentSnapshot.GetSiloStatus(node) != SiloStatus.Dead;

    public bool IsActive(SiloAddress node) => membership.CurrentSnapshot.GetSiloStatus(node) == SiloStatus.Active;

    public INodeService At(SiloAddress node) => GetGrainService(node);

    public Courier CourierTo(SiloAddress node) =>
        _couriers.GetOrAdd(node, static (to, nodes) => new Courier(nodes, to), this);

    public void Stop() => _isStopping = true;

    /// <summary>
    /// Repeats a call while its failures may pass. A lasting failure is an <see cref="IOException"/>, which doors treat
    /// as a lost link.
    /// </summary>
    public async Task<T> RetryAsync<T>(Func<Task<T>> call, Func<bool>? isPointless = null)
    {
        long began = TimeProvider.System.GetTimestamp();
        while (true)
        {
            try
            {
                return await call();
            }
            catch (Exception problem) when (IsPassing(problem))
            {
                bool isOutOfTime = TimeProvider.System.GetElapsedTime(began) > GiveUpAfter;
                if (_isStopping || isOutOfTime || isPointless?.Invoke() == true)
                {
                    throw new IOException("the cluster did not answer", problem);
                }
            }

            await Task.Delay(RetryEvery);
        }
    }

    public Task RetryAsync(Func<Task> call, Func<bool>? isPointless = null) =>
        RetryAsync(
            async () =>
            {
                await call();
                return true;
            },
            isPointless
        );

    /// <summary>For a call that nobody waits on, and whose loss a deadline or the upkeep makes good.</summary>
    public async Task TryAsync(Func<Task> call, Func<bool>? isPointless = null)
    {
        try
        {
            await RetryAsync(call, isPointless);
        }
        catch (IOException) { }
    }
}
