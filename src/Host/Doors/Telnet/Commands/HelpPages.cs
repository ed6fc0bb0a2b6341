using Fairdice.Host.Terminals.Drawing;
using static Fairdice.Host.Terminals.Drawing.Passage;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>What <c>help</c> says at this door. Every page fits a screen of 60 by 20.</summary>
internal static class HelpPages
{
    /// <summary>It is sent before the window's size is known, so it keeps to 40 columns.</summary>
    public static IEnumerable<Passage> Greeting =>
        [
            new Tiles([
                new Tile(Ink.Strong, " _____ ", "|o   o|", "|  o  |", "|o___o|"),
                new Tile(
                    Ink.Plain,
                    "                           ",
                    " F A I R D I C E           ",
                    " Dice and games, each with ",
                    " a receipt to check.       "
                ),
            ]),
            Blank,
        ];

    public static IEnumerable<Passage> FirstSteps =>
        [Say("Try `2d6`, `play take5` or `help`."), Say("`name NAME` tells us who you are.")];

    private static IEnumerable<Passage> Overview(GameList games) =>
        [
            new Entry("2d6+3", "roll dice, right now"),
            new Entry("play GAME", "play at once, against the house"),
            new Entry("new GAME 3", "open a table of 3 seats for friends"),
            new Entry("list", "see the tables"),
            new Entry("join TABLE", "sit down; `watch TABLE` looks on"),
            new Entry("name NAME", "choose your name"),
            new Entry("back NAME WORD", "return after a dropped line"),
            new Entry("say TEXT", "chat at a table"),
            new Entry("who, look", "see the players, or the game"),
            new Entry("leave, quit", "get up from the table; hang up"),
            Say($"GAME is {games.Choices}."),
            Say("More: `help GAME`, `help tables`, `help names`, `help screen` and `help fair`."),
        ];

    private static IEnumerable<Passage> Tables =>
        [
            new Entry("new take5 3", "three seats; `private` keeps it out of the list"),
            new Entry("  bots=1", "one seat for a house bot"),
            new Entry("  game=friday", "the table's name"),
            new Entry("  deadline=300", "seconds for each move"),
            new Entry("join, watch", "by name, or by number in `list`"),
            new Entry("start", "as the leader, begin with those who are here"),
            new Entry("remove NAME", "as the leader, send someone out of the lobby"),
            new Entry("who", "who is here, away or awaited"),
            new Entry("say TEXT", "chat; 'TEXT is short for it"),
            new Entry("leave", "get up for good"),
            new Entry("again", "a rematch, once the game is over"),
        ];

    private static IEnumerable<Passage> Naming =>
        [
            new Entry("name Zoë", "one word, in any one script; without a name you are a guest"),
            new Entry("name", "see your name and your word"),
            new Entry("back NAME WORD", "on a new connection, take your seat again"),
            new Entry("login NAME SECRET", "keep a name for good, or get it back"),
            Say(
                "A seat waits for you after `quit` or a dropped line. Plain telnet is not encrypted, so choose a SECRET that you use nowhere else."
            ),
        ];

    private static IEnumerable<Passage> Screens =>
        [
            new Entry("width 60", "if your terminal does not tell"),
            new Entry("colour on", "or off"),
            new Entry("pictures off", "words in place of dice and cards"),
            Say(
                "Where your terminal allows it, the arrow keys edit and recall lines, and the prompt shows the time that is left."
            ),
            Say("A row that starts with | holds a player's words, and is never a roll or a verdict."),
        ];

    private static IEnumerable<Passage> Fairness =>
        [
            Say(
                "Chance here comes from secrets that are fixed beforehand and opened afterwards. Each game ends in a signed receipt, from which anyone can replay it: `receipt` tells how."
            ),
            Blank,
            Say(
                "A terminal cannot keep a secret for you. So at this door you trust that the server, or one other player who adds a secret, is honest. To add your own, play on the server's web page or with the program `fairdice play`."
            ),
        ];

    /// <summary>Null for a topic that has no page.</summary>
    /// <param name="topic">In lower case, or empty.</param>
    /// <param name="playing">The game at the visitor's table, if any.</param>
    /// <param name="games">Those that the server has.</param>
    public static IEnumerable<Passage>? For(string topic, string? playing, GameList games) =>
        topic switch
        {
            "" when games.HelpOf(playing) is { } moves => [.. moves, Say("Also `say`, `who`, `look` and `help all`.")],
            "" or "all" or "help" or "commands" or "me" => Overview(games),
            "games" or "game" or "play" => games.Menu("play"),
            "roll" or "rolling" or "notation" or "history" => games.HelpOf(playing == "rolls" ? "rolls" : "tray"),
            "tables"
            or "table"
            or "new"
            or "list"
            or "join"
            or "watch"
            or "start"
            or "remove"
            or "kick"
            or "who"
            or "look"
            or "say"
            or "leave"
            or "again"
            or "rematch" => Tables,
            "names" or "name" or "back" or "login" or "quit" or "exit" => Naming,
            "screen" or "width" or "colour" or "color" or "pictures" => Screens,
            "fair" or "receipt" or "trust" => Fairness,
            _ => games.HelpOf(topic) is { } moves ? [.. WaysToStart(topic), .. moves] : null,
        };

    private static IEnumerable<Passage> WaysToStart(string rules) =>
        rules switch
        {
            "dice" =>
            [
                new Entry("play dice 20", "one d20; `new dice 20 size=3` for friends"),
                new Entry("help roll", "any other dice"),
            ],
            "story" =>
            [
                new Entry("play story", "The Last Lighthouse, for one"),
                new Entry("play story NAME", "`tall-tale` or `split`, for two"),
                new Entry("new story split", "with a friend in place of the house"),
            ],
            "tray" => [new Entry("play tray", "open one, which friends `join`")],
            "topple" => [new Entry("play topple", "or `new topple 3`; add `8x6` for the board, or `board=random`")],
            _ => [new Entry($"play {rules}", $"or, for friends, `new {rules}`")],
        };
}
