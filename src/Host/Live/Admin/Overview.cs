using System.Data.Common;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Live.Admin;

/// <summary>What the operator can ask, of one server or a whole cluster. It may block on the store.</summary>
internal sealed class Overview(IFleet fleet, IStore store, Troubles troubles, BanList bans, SigningKey key)
{
    private const int TablesAtOnce = 500;

    public async Task<StatusReport> StatusAsync()
    {
        var replies = await fleet.OrderAsync(new NodeOrder(OrderKind.Status));
        return new StatusReport(key.PublicKey, CountOpenTables(), [.. replies.Select(reply => reply.Status)]);
    }

    public async Task<WhoReport> WhoAsync()
    {
        var replies = await fleet.OrderAsync(new NodeOrder(OrderKind.Who));
        string? NodeOf(NodeReply reply) => replies.Count > 1 ? reply.Status.Node : null;

        var players = replies.SelectMany(reply => reply.Players.Select(row => row with { Node = NodeOf(reply) }));
        var addresses = replies.SelectMany(reply => reply.Addresses.Select(row => row with { Node = NodeOf(reply) }));
        return new WhoReport(
            [.. players.OrderBy(row => row.Name, StringComparer.OrdinalIgnoreCase)],
            [.. addresses.OrderByDescending(row => row.Connections).ThenBy(row => row.Address, StringComparer.Ordinal)],
            Actions.WarnOfSilence(replies)
        );
    }

    public TablesReport Tables(string? after)
    {
        var cards = store.Tables.Open(after, TablesAtOnce + 1);
        var rows = cards.Take(TablesAtOnce).Select(RowOf).ToList();
        return new TablesReport(rows, cards.Count > TablesAtOnce ? rows[^1].Game : null);
    }

    public BansReport Bans() => new(bans.Load());

    private TableRow RowOf(TableCard card)
    {
        var listing = store.Tables.ListingOf(card.Id);
        string game = listing?.Game ?? card.Game.ToLowerInvariant();
        return new TableRow(
            game,
            listing is not null,
            listing?.Terms["rules"],
            listing?.Stage,
            store.Tables.PeopleAt(card.Id)
        );
    }

    // The status is wanted most when the store is in trouble.
    private long? CountOpenTables()
    {
        try
        {
            return troubles.StopPlay ? null : store.Tables.CountOpen();
        }
        catch (DbException)
        {
            return null;
        }
    }
}
