using Orleans;
using Orleans.Concurrency;

namespace Fairdice.Host.Cluster;

/// <summary>
/// The public tables. Each table writes its listing in the commit that changes it, so the lobby has no state to lose.
/// </summary>
[StatelessWorker]
internal sealed class LobbyGrain(ClusterIndex index) : Grain, ILobbyGrain
{
    public async Task<string[]> ListAsync(string? rules, string? after, int most, bool onlyOpen) =>
        [.. await index.ListAsync(rules, after, most, onlyOpen)];
}
