using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5.Blind;
using Fairdice.Engine.Take5.Bots;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;

namespace Fairdice.Engine.Take5;

/// <summary>The card game sold as 6 nimmt!.</summary>
internal sealed class Take5Game : GameKind
{
    public const string Rules = "take5";

    public override string Name => Rules;

    public override string Summary => "the card game in which the sixth card takes the stack";

    public override IReadOnlyList<string> Help =>
        [
            "play take5            against three house bots; `new take5 size=3` makes a table for friends to `join`",
            "card 55               choose a card; all are shown together, and placed from the lowest up",
            "stack A               take a stack, when your card is below them all",
            "say TEXT              chat",
            "closing               leave, and let the house play your cards",
            "A card goes on the stack that ends closest below it. If that stack is full, you take it and its bulls.",
            "After a round that brings someone to win_score, the one player with the fewest bulls wins.",
            $"Terms: {Take5Terms.Standard.Write()}",
            "With deal=blind the players' own clients shuffle, and the server sees no card before it is played.",
            "House bots: bot=counter, bot=lowest or bot=random",
        ];

    public override IReadOnlyList<(string Name, Func<Bot> Create)> HouseBots =>
        [
            ("counter", () => new CountingBot()),
            ("lowest", () => new LowestCardBot()),
            ("random", () => new RandomBot()),
        ];

    public override Absence Absence => Absence.HouseMoves;

    public override Result<GameDefinition> Define(Terms asked, IReadOnlyDictionary<string, string> attachments)
    {
        var read = RefuseUnknown(asked, Take5Terms.Keys) ?? Take5Terms.Read(asked);
        if (!read.Ok)
        {
            return read.Refusal;
        }

        var terms = read.Value;
        return new GameDefinition(terms.Write(), Take5Terms.MinPlayers, terms.Seats, setup => CreateRules(terms, setup))
        {
            PlayPlayers = Math.Min(4, terms.Seats),
            IsBlind = terms.IsBlind,
        };
    }

    public override GameView CreateView(TableObserver table) => new Take5View(table);

    public override Standings? StandingsOf(Receipt receipt)
    {
        if (Take5Parser.ReadResult(receipt.Result ?? "") is not { } ranking)
        {
            return null;
        }

        var scores = ranking.OrderBy(entry => entry.Seat).Select(entry => (double)entry.Score);
        return new Standings([.. scores], Winners: [ranking[0].Seat]);
    }

    private static Result<IRules> CreateRules(Take5Terms terms, MatchSetup setup)
    {
        int players = setup.Players;
        if (players < Take5Terms.MinPlayers || players > terms.Seats)
        {
            return Refusal.Limit(
                $"these terms are for {Take5Terms.MinPlayers} to {terms.Seats} players, not {players}"
            );
        }

        return terms.IsBlind
            ? new BlindTake5Rules(terms, SharedText.IdOf(setup.Seed), players)
            : new Take5Rules(terms, players);
    }
}
