using Fairdice.Engine.Story;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Admin;

/// <summary>What the operator can do, on one server or a whole cluster. It may block on the store.</summary>
internal sealed class Actions(IFleet fleet, ITables tables, BanList bans, IStore store, Journal journal)
{
    /// <summary>Names the nodes that an order may not have reached.</summary>
    public static string? WarnOfSilence(IEnumerable<NodeReply> replies)
    {
        var silent = replies.Where(reply => !reply.HasAnswered).Select(reply => reply.Status.Node).ToList();
        return silent.Count == 0 ? null : $"No answer came from {string.Join(", ", silent)}.";
    }

    /// <summary>The receipt's reason is fixed, so that an operator cannot put blame on a player there.</summary>
    public async Task<Result<Done>> EndAsync(string game)
    {
        var unknown = new Refusal(
            ErrorCodes.NoSuchGame,
            $"there is no table called {WireText.Excerpt(game)}; `tables` lists them"
        );
        return (Names.IsValid(game) ? await tables.EndAsync(game) : unknown) switch
        {
            null => new Done($"Ended {game}."),
            { Code: ErrorCodes.NoSuchGame } => unknown,
            var refusal => refusal,
        };
    }

    public async Task<Result<Done>> KickAsync(Suspect suspect)
    {
        var replies = await fleet.OrderAsync(new NodeOrder(OrderKind.Kick, $"{suspect}"));
        if (replies.All(reply => reply is { HasAnswered: true, Reached: 0 }))
        {
            return new Refusal(ErrorCodes.NotFound, $"{suspect} is not connected; `who` shows who is");
        }

        return Report($"Closed {Connections(replies)} of {suspect}.", replies);
    }

    public async Task<Result<Done>> BanAsync(Suspect suspect, string? reason)
    {
        if (await bans.AddAsync(suspect, reason) is { } refusal)
        {
            return refusal;
        }

        await fleet.OrderAsync(new NodeOrder(OrderKind.LoadBans));
        var replies = await fleet.OrderAsync(new NodeOrder(OrderKind.Kick, $"{suspect}"));
        return Report($"Banned {suspect}, and closed {Connections(replies)}.", replies);
    }

    public async Task<Result<Done>> UnbanAsync(Suspect suspect)
    {
        if (await bans.RemoveAsync(suspect) is { } refusal)
        {
            return refusal;
        }

        return Report($"Lifted the ban on {suspect}.", await fleet.OrderAsync(new NodeOrder(OrderKind.LoadBans)));
    }

    public async Task<Result<Done>> SayAsync(string text)
    {
        var replies = await fleet.OrderAsync(new NodeOrder(OrderKind.Say, text));
        return Report($"Told {Connections(replies)}.", replies);
    }

    public async Task<Result<Done>> FreeAsync(string name)
    {
        if (!Names.IsValid(name))
        {
            return Refusal.Syntax($"a name is {Names.Rule}");
        }

        if (store.Sessions.Find(name) is null)
        {
            return new Refusal(ErrorCodes.NotFound, $"nobody has the name {name}");
        }

        // Its next owner would be sent the seat's replay, hand and all.
        if (store.Tables.Of(name) is [var table, ..])
        {
            return Refusal.NotAllowed(
                $"{name} is at a table, {table.Game.ToLowerInvariant()}, and can be freed ten minutes after its last one closes"
            );
        }

        if (!await journal.SaveAsync(new StoreWrite.DropSession(name)))
        {
            return Journal.Unavailable;
        }

        var replies = await fleet.OrderAsync(new NodeOrder(OrderKind.Kick, $"name:{name}"));
        return Report($"Anyone may now take the name {name}.", replies);
    }

    /// <summary>A table has its own copy of its grammar, so those under way go on.</summary>
    public async Task<Result<Done>> RemoveGrammarAsync(string reference)
    {
        if (GrammarShelf.FindBundled(reference) is not null)
        {
            return Refusal.NotAllowed("that grammar comes with the program, and cannot be removed");
        }

        var grammar = GrammarShelf.Find(reference, store);
        if (!grammar.Ok)
        {
            return grammar.Refusal;
        }

        string hash = grammar.Value.Source.Hash;
        journal.Append([new StoreWrite.DropDocument(GrammarNames.DocumentKind, hash)], []);
        bool isRemoved = await journal.SaveAsync(new StoreWrite.DropDocument(GrammarShelf.DocumentKind, hash));
        return isRemoved ? new Done($"Removed the grammar {hash}.") : Journal.Unavailable;
    }

    public async Task<Result<Done>> DrainAsync()
    {
        var replies = await fleet.OrderAsync(new NodeOrder(OrderKind.Drain));
        return Report($"No new table will open. Tables still open: {store.Tables.CountOpen()}.", replies);
    }

    public async Task<Result<Done>> DrainNodeAsync(string node)
    {
        var nodes = await fleet.OrderAsync(new NodeOrder(OrderKind.Status));
        if (!nodes.Any(reply => reply.Status.Node == node))
        {
            return new Refusal(
                ErrorCodes.NotFound,
                $"there is no node {WireText.Excerpt(node, 64)}; `status` lists them"
            );
        }

        if (!nodes.Any(reply => reply.TakesConnections && reply.Status.Node != node))
        {
            return Refusal.NotAllowed("no other node could take its players; drain without --node");
        }

        var replies = await fleet.OrderAsync(new NodeOrder(OrderKind.DrainNode, node));
        return Report($"Sent {Connections(replies)} away from {node}, which can now be stopped.", replies);
    }

    public async Task<Result<Done>> UndrainAsync() =>
        Report(
            "Tables open and connections are taken as usual.",
            await fleet.OrderAsync(new NodeOrder(OrderKind.Undrain))
        );

    private static string Connections(IEnumerable<NodeReply> replies)
    {
        int count = replies.Sum(reply => reply.Reached);
        return count == 1 ? "1 connection" : $"{count} connections";
    }

    private static Done Report(string sentence, IEnumerable<NodeReply> replies) =>
        new(WireText.Words(sentence, WarnOfSilence(replies)));
}
