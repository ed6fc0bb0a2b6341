using System.Collections.Concurrent;
using Orleans.Runtime;
using Orleans.Runtime.Services;

namespace Fairdice.Host.Cluster;

/// <summary>The cluster's nodes as this one sees them, and the way to each.</summary>
internal sealed class Nodes(IServiceProvider services, ILocalSiloDetails local, IClusterMembershipService membership)
    : GrainServiceClient<INodeService>(services)
{
    // Longer than it takes to find a dead node and move its grains, and shorter than a client's patience with a silent
    // link.
    private static readonly TimeSpan GiveUpAfter = TimeSpan.FromSeconds(40);
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMilliseconds(200);

    private readonly ConcurrentDictionary<SiloAddress, Courier> _couriers = new();
    private volatile bool _isStopping;

    public SiloAddress Self => local.SiloAddress;

    public IEnumerable<SiloAddress> Alive => membership.CurrentSnapshot.Members.Keys.Where(IsAlive);

    public bool IsStopping => _isStopping;

    /// <summary>
    /// Whether a failure may pass: a node that died or froze, a grain on the move, or the database out of reach.
    /// </summary>
    public static bool IsPassing(Exception problem) =>
        problem is OrleansException or TimeoutException or IOException or OperationCanceledException;

    /// <summary>A node that this one has not heard of yet is taken to be new, not dead.</summary>
    public bool IsAlive(SiloAddress node) => membership.CurrentSnapshot.GetSiloStatus(node) != SiloStatus.Dead;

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
        for (long began = TimeProvider.System.GetTimestamp(); ; await Task.Delay(RetryEvery))
        {
            try
            {
                return await call();
            }
            catch (Exception problem) when (IsPassing(problem))
            {
                if (
                    _isStopping
                    || isPointless?.Invoke() == true
                    || TimeProvider.System.GetElapsedTime(began) > GiveUpAfter
                )
                {
                    throw new IOException("the cluster did not answer", problem);
                }
            }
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
