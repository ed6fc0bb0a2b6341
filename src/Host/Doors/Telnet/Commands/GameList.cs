using Fairdice.Engine.Games;
using Fairdice.Engine.Tray;
using Fairdice.Host.Terminals;
using Fairdice.Host.Terminals.Drawing;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>Everything that can be played here, those that have no rules of the usual kind included.</summary>
internal sealed class GameList(KnownGames games)
{
    public IEnumerable<(string Rules, string Summary)> All =>
        [
            (TrayTerms.Rules, "any dice, as friends come and go"),
            .. games.All.Select(kind => (kind.Name, kind.Summary)),
            (GameCatalog.Dice, "one die, rolled once for all"),
        ];

    public string Choices => Wording.List(All.Select(game => $"`{game.Rules}`"), "or");

    public bool Has(string rules) => All.Any(game => game.Rules == rules);

    public IReadOnlyList<Passage>? HelpOf(string? rules) => GameHelp.Of(rules, games);

    public IEnumerable<Passage> Menu(string verb) =>
        All.Select(game => new Entry($"{verb} {game.Rules}", game.Summary));
}
