using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;

namespace Fairdice.Engine.Games.Plugins;

/// <summary>
/// Every loaded version of one <see cref="Game"/>. New tables get the last, and older ones keep their own.
/// </summary>
internal sealed class PluginKind(IReadOnlyList<Game> versions, Supervisor supervise) : GameKind
{
    private const string VersionKey = PlainLine.VersionKey;

    public override string Name { get; } = versions[^1].Name;

    public override string Summary { get; } = WireText.Clean(versions[^1].Help[0]);

    public override IReadOnlyList<string> Help { get; } = [.. versions[^1].Help.Select(WireText.Clean)];

    public override IReadOnlyList<(string Name, Func<Bot> Create)> HouseBots { get; } =
        versions[^1].CreateBot() is null ? [] : [("house", () => new PluginBot(versions[^1], supervise))];

    public override Absence Absence => Absence.HouseMoves;

    public int MinPlayers { get; } = versions[^1].MinPlayers;

    public bool Has(string? version) => Find(version) is not null;

    // A journal holds the resolved terms, so a table keeps its version when a newer one is loaded beside it.
    public override Result<ResolvedTerms> Resolve(Terms asked, IDocuments documents) =>
        new ResolvedTerms(asked.With(VersionKey, asked[VersionKey] ?? versions[^1].Version), null);

    public override Result<GameDefinition> Define(Terms asked, IReadOnlyDictionary<string, string> attachments)
    {
        if (Find(asked[VersionKey] ?? versions[^1].Version) is not { } game)
        {
            string loaded = string.Join(", ", versions.Select(each => each.Version));
            return Refusal.Syntax($"{Name} is here in version {loaded}, not {WireText.Excerpt(asked[VersionKey]!)}");
        }

        var chosen = asked.Without(VersionKey);
        var terms = game.DefaultTerms.With(chosen);
        string[] keys = [.. game.DefaultTerms.Select(term => term.Key)];
        if ((RefuseUnknown(chosen, keys) ?? CheckValues(game, terms)) is { } refusal)
        {
            return refusal;
        }

        return new GameDefinition(
            Terms.Empty.With(VersionKey, game.Version).With(terms),
            game.MinPlayers,
            game.MaxPlayers,
            setup => new PluginRules(game, terms, setup.Players, supervise)
        );
    }

    public override GameView CreateView(TableObserver table) => new PlainView(table);

    public override Standings? StandingsOf(Receipt receipt)
    {
        if (PlainResult.Read(receipt.Result ?? "") is not { Winners: [_, ..] winners })
        {
            return null;
        }

        var scores = receipt.Seats.Skip(1).Select(seat => winners.Contains(seat.Seat) ? 1.0 : 0.0);
        return new Standings([.. scores], winners);
    }

    private Game? Find(string? version) => versions.FirstOrDefault(game => game.Version == version);

    private Refusal? CheckValues(Game game, Terms terms) =>
        PluginFault.Catch(supervise, () => game.CreateRules(game.MinPlayers, terms)) switch
        {
            null => null,
            FormatException bad => Refusal.Syntax(WireText.Excerpt(bad.Message, 300)),
            var fault => Refusal.NotAllowed($"the game's rules {PluginFault.Describe(fault)}"),
        };
}
