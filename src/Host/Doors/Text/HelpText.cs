using Fairdice.Engine.Games;
using Fairdice.Engine.Tray;

namespace Fairdice.Host.Doors.Text;

/// <summary>What <c>help</c> says. Games and extensions bring their own pages.</summary>
internal static class HelpText
{
    private static readonly (string Topic, string Summary, IReadOnlyList<string> Lines)[] Pages =
    [
        (TrayTerms.Rules, "all that you can do at a tray", TrayWords.Help),
        (
            "dice",
            "one roll for a host and its players, step by step",
            [
                "play dice modulo=14   one roll of a d20 for yourself; the modulo is hex",
                "As a host, put `G GAME | P ` before the first line:",
                "  opening / limit size 2 / modulo 6, then `join respond yes NAME` for each request,",
                "  and `announce` once you have the outcome. `start` begins early; `closing` cancels.",
                "As a player: `join GAME` trusts the others to make the roll fair. To make sure yourself:",
                "  G GAME | P join request / digest reveal DIGEST / digest request all / usertext reveal USERTEXT",
                "  USERTEXT is 250 random hex digits, and DIGEST is the hash of the seed followed by it.",
            ]
        ),
        (
            "tables",
            "options for `new` and `play`",
            [
                "size=3 bots=1         three seats, one of them a house bot's; bot=NAME chooses which kind",
                "game=NAME             name the table yourself; listed=no keeps it out of `list`",
                "deadline=300          seconds for each answer; hash=tiger changes the digests' hash",
                "start                 as a table's maker, begin with those who have a seat",
                "G GAME | P MESSAGE    say something at another table than the one you used last",
                "receipt request       fetch a finished table's receipt, in Base64",
            ]
        ),
        (
            "names",
            "logging in, and coming back after a lost connection",
            [
                "login NAME            choose a name; without one you are a guest",
                "login NAME SECRET     reserve the name for good, or get it back",
                "rejoin KEY            on a new connection, take your seats again; KEY is in your `welcome` line",
                "password TEXT         comes first on a server that has a password",
            ]
        ),
    ];

    public static IEnumerable<string> GameMenu(KnownGames games) =>
        [
            $"  play {TrayTerms.Rules, -15}{TrayWords.Summary}",
            .. games.All.Select(kind => $"  play {kind.Name, -15}{kind.Summary}"),
        ];

    /// <summary>Null for a topic that has no page.</summary>
    public static IEnumerable<string>? For(string? topic, KnownGames games, IEnumerable<ITextExtension> extensions)
    {
        var pages = Pages.Concat(extensions.Select(extension => extension.Help)).ToList();
        if (topic is not null)
        {
            return games.Find(topic)?.Help ?? pages.Find(page => page.Topic == topic).Lines;
        }

        return
        [
            "Fairdice rolls dice that nobody can rig. To try it, type `play tray` and then `roll 2d6`.",
            .. GameMenu(games),
            "  list                the public tables; `join GAME` takes a seat, and `watch GAME` looks on",
            "  new rolls size=2    a table for friends to join",
            "  say TEXT, closing   chat, and leave a table; `quit` disconnects",
            $"More: `help GAME` for {games.Names}; and",
            .. pages.Select(page => $"  help {page.Topic, -15}{page.Summary}"),
        ];
    }
}
