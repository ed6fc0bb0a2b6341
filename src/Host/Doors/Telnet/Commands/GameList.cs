using Fairdice.Engine.Games;
using Fairdice.Engine.Tray;
using Fairdice.Host.Terminals.Drawing;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>Everything that can be played here, those that have no rules of the usual kind included.</summary>
internal static class GameList
{
    public static IEnumerable<(string Rules, string Summary)> All =>
        [
            (TrayTerms.Rules, "any dice, as friends come and go"),
            .. GameCatalog.All.Select(kind => (kind.Name, kind.Summary)),
            (GameCatalog.Dice, "one die, rolled once for all"),
        ];

    public static string Choices => Wording.List(All.Select(game => $"`{game.Rules}`"), "or");

    public static bool Has(string rules) => All.Any(game => game.Rules == rules);

    public static IEnumerable<Passage> Menu(string verb) =>
        All.Select(game => new Entry($"{verb} {game.Rules}", game.Summary));
}
