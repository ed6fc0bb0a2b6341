using Fairdice.Host.Live.Tables;
using Orleans;
using Orleans.Concurrency;

namespace Fairdice.Host.Cluster;

/// <summary>
/// The public tables. Each table writes its listing in the commit that changes it, so the lobby has no state to lose.
/// </summary>
[StatelessWorker]
internal sealed class LobbyGrain(TableServices services) : Grain, ILobbyGrain
{
    public async Task<string[]> ListAsync(string? rules, string? after, int most, bool onlyOpen)
    {
        var listings = await services.ReadSettledAsync(store =>
            onlyOpen ? store.Tables.Lobbies(rules!, most) : store.Tables.Listings(rules, after, most)
        );
        return [.. listings.Select(listing => listing.ToString())];
    }
}
