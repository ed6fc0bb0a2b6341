using System.Text.RegularExpressions;
using Fairdice.Engine.Games;
using Fairdice.Host.Terminals.Drawing;

namespace Fairdice.Host.Terminals;

/// <summary>How each game is played at a terminal. Every page fits a screen of 60 by 20.</summary>
internal static partial class GameHelp
{
    /// <summary>The moves and the rules. Null for a game that the server does not have.</summary>
    public static IReadOnlyList<Passage>? Of(string? rules, KnownGames games) =>
        rules switch
        {
            "dice" => [Passage.Say("One die, rolled once for everyone as soon as the seats are full.")],
            "rolls" => Rolls,
            "story" => Story,
            "take5" => Take5,
            "topple" => Topple,
            "tray" => Tray,
            _ => games.Find(rules)?.Help.Select(FromColumns).ToList(),
        };

    private static Passage[] Tray =>
        [
            new Entry("d20+5 to hit", "dice, arithmetic and a label"),
            new Entry("d20 adv", "the better of two; also dis"),
            new Entry("4d6kh3", "keep the highest 3; also kl, dh, dl"),
            new Entry("3d6!", "explode; 2d6ro=1 rerolls once"),
            new Entry("8d10>=7", "count successes"),
            new Entry("6#4d6dl1", "six times; d20; 2d6 rolls two things"),
            new Entry("4dF, d%", "also shuffle:52 and pick:6:49"),
            new Entry("hidden d20", "only you see it, until `unhide N`"),
            new Entry("move TEXT", "put your own game's move on record"),
            new Entry("history", "old entries; `receipt N` proves one"),
            new Entry("deck d standard", "or 104, or wolf*2 seer"),
            new Entry("deal d ben 5", "for ben's eyes; `turn d 3` for all"),
            new Entry("show d QH", "or discard; `hand` lists yours"),
            new Entry("audit d", "close it, and open every hand"),
            new Entry("seal r ben = 40", "a secret choice, until ben's is in"),
            new Entry("leave", "the tray goes on without you"),
            Passage.Say("Its maker has `remove NAME`, `handover NAME`, `lock`, `unlock` and `close`."),
        ];

    private static Passage[] Rolls =>
        [
            Passage.Say("Plain dice for a fixed company. Anyone rolls at any time."),
            new Entry("2d6", "two six-sided dice; also d20, 3d8+2"),
            new Entry("d20 to hit", "words after the dice are a label"),
            new Entry("shuffle:52", "1 to 52 in a random order"),
            new Entry("pick:6:49", "six different numbers up to 49"),
            new Entry("leave", "end the game for everyone"),
        ];

    private static Passage[] Story =>
        [
            Passage.Say("A story that branches at your choices, and by chance."),
            new Entry("2", "take option 2"),
            new Entry("answer WORDS", "fill in a blank; or just type them"),
            new Entry("leave", "end the story here"),
        ];

    private static Passage[] Take5 =>
        [
            Passage.Say(
                "Everyone picks a card in secret. From the lowest up, each goes on the stack that ends closest below "
                    + "it. The sixth card takes the stack, and its bulls (*). A card below every stack takes one of "
                    + "your choice. Once someone has 66 bulls, the fewest wins."
            ),
            new Entry("55", "play that card"),
            new Entry("A", "take that stack, when you must"),
            new Entry("leave", "let the house play your cards"),
        ];

    private static Passage[] Topple =>
        [
            Passage.Say(
                "Hit a tile that is free or your team's: it gains 1 and is yours. A tile is full when its value is its "
                    + "number of neighbours, and the next hit topples it onto them. Own every tile to win. r2 is red's "
                    + "with 2, .1 is free, ! marks a full tile, and > the last hit."
            ),
            new Entry("C2", "hit that tile"),
            new Entry("team blue", "in the lobby: change your colour"),
            new Entry("spectate", "in the lobby: give up your seat"),
            new Entry("leave", "let the house play on for you"),
        ];

    /// <summary>Reads a line of the text door's help, where a run of spaces parts a command from its meaning.</summary>
    public static Passage FromColumns(string line) =>
        Gap().Split(line.Trim(), 2) is [var command, var meaning]
            ? new Entry(command, meaning)
            : Passage.Say(line.Trim());

    [GeneratedRegex(" {2,}")]
    private static partial Regex Gap();
}
