using Fairdice.Engine.Games;
using Fairdice.Engine.Tray;
using Fairdice.Host.Doors.Text;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Guard;

/// <summary>What <c>help</c> says at the guard. None of it comes from the server.</summary>
internal static class GuardHelp
{
    private static IEnumerable<string> Overview(KnownGames games) =>
        [
            "The guard adds a secret of yours to every roll and deal, and checks the server. Try `play tray`, then `roll 2d6`.",
            .. HelpText.GameMenu(games),
            "  list, join GAME     the public tables, and a seat at one",
            "  new rolls size=2    a table for friends; then `join` it yourself",
            "  login NAME          choose a name first; `rejoin KEY` comes back after a lost connection",
            "  say TEXT, closing   chat, and leave a table; `quit` disconnects",
            "`help GAME` has each game's moves.",
        ];

    public static Refusal? Tell(string? topic, KnownGames games, LineWriter output)
    {
        var lines = topic switch
        {
            null => Overview(games),
            TrayTerms.Rules => TrayWords.Help,
            _ => games.Find(topic)?.Help,
        };
        output.Comment(lines ?? []);
        return lines is null ? Refusal.Syntax($"there is no help on `{WireText.Excerpt(topic!)}`; try `help`") : null;
    }
}
