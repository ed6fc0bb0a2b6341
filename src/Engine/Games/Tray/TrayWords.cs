using System.Text;
using Fairdice.Engine.Notation;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tray;

/// <summary>
/// A tray in words, for telnet, the command line and an entry's page. What a member wrote stands in quotation marks
/// that it cannot close, and ends its line, so it never passes for a result.
/// </summary>
internal static class TrayWords
{
    private const string Indent = "    ";
    private const int QuotedPerLine = 500;

    /// <summary>What any member can type.</summary>
    public static IReadOnlyList<string> Commands { get; } =
    [
        .. DiceRoll.Help,
        "roll hidden d20       only you see it, until `unhide K` opens entry K with proof",
        "move TEXT             put a move of your own game on the record; `say TEXT` is only chat",
        .. BoardWords.Commands,
        "remove NAME, close    for the tray's maker; also lock, unlock and handover NAME",
    ];

    public static IReadOnlyList<string> Help { get; } =
    [
        "play tray             open a tray; friends `join GAME` at any time, and `closing` leaves",
        .. Commands,
        "history request 1     old entries, from that one on",
        "play tray need=all    other terms: gather=5 deadline=60 admit=ask listed=no",
    ];

    public static string Summary => "dice for a game night: come and go, and every roll is signed";

    public static List<string> Describe(TrayEntry entry)
    {
        var act = Act.Read(entry.Text);
        var details = BoardWords.Details(act, entry.Cards, entry.Rounds, name => name);
        return [.. Describe(entry, act), .. details.Select(line => Indent + line)];
    }

    public static List<string> Chat(string name, string text) => Quote($"{name} says", text);

    public static List<string> Opening(int number, string dice) => Quote($"{Indent}Hidden roll {number} is", dice);

    public static string Result(TrayResult result) => Indent + result;

    public static string Presence(string name, bool isHere) => $"{name} is {(isHere ? "back" : "away")}.";

    public static string Knock(string name) => $"{name} asks to join: `join respond yes {name}`, or `no`.";

    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names.Select(name => name == Names.Server ? "the server" : name)];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} and {all[^1]}";
    }

    private static List<string> Describe(TrayEntry entry, Act act)
    {
        string who = $"[{entry.Number}] {(entry.Name == Names.Server ? "The server" : entry.Name)}";
        return act switch
        {
            Act.Roll roll =>
            [
                .. Quote($"{who} rolls{(entry.WasHidden ? ", hidden," : "")}", roll.Dice.Canonical),
                .. Outcome(entry),
            ],
            Act.HiddenRoll => [$"{who} makes a hidden roll.", .. Outcome(entry)],
            BoardAct onBoard => [.. Headline(who, onBoard), .. Standing(entry, act)],
            Act.Move move => [.. Quote($"{who} moves", move.Text), .. WhileOpen(entry.OpenRolls)],
            Act.Join { Mode: JoinMode.Checking } => [$"{who} joins, and adds a secret to each roll."],
            Act.Join => [$"{who} joins."],
            Act.Leave => [$"{who} leaves."],
            Act.Unhide unhide => [$"{who} unhides roll {unhide.Number}."],
            Act.Remove remove => [$"{who} removes {remove.Name}."],
            Act.Lock change => [$"{who} {(change.IsLocked ? "locks" : "unlocks")} the tray."],
            Act.Handover handover => [$"{who} hands the tray over to {handover.Name}."],
            Act.Close => [$"{who} closes the tray."],
            Act.Voiding record =>
            [
                $"{who} records that roll {record.Number} is void, and blames {List(record.Missing)}.",
            ],
            _ => Quote($"{who} makes an entry that this version cannot check:", entry.Text),
        };
    }

    private static List<string> Headline(string who, BoardAct act)
    {
        string headline = BoardWords.Headline(act, verb => $"{who} {verb}s", name => name);
        return BoardWords.Quoted(act) is { } words ? Quote(headline, words) : [headline];
    }

    private static IEnumerable<string> Standing(TrayEntry entry, Act act) =>
        entry switch
        {
            _ when act.NeedsChance => Outcome(entry),
            { State: TrayEntryState.Unchecked } => [$"{Indent}Only the entries before it can prove this."],
            { ProvesDeck: true } => [$"{Indent}Checked: every card was the one that the shuffle gave."],
            _ => WhileOpen(entry.OpenRolls),
        };

    private static IEnumerable<string> Outcome(TrayEntry entry)
    {
        string secrets =
            entry.Contributors.Count > 1 ? $"secrets of {List(entry.Contributors)}" : "the server's secret alone";
        string[] lines = (entry.State, entry.Results) switch
        {
            (TrayEntryState.Void, _) => [$"Void, with no result: the server missed {List(entry.Missing)}."],
            (TrayEntryState.Open, _) => [$"No result yet ({secrets})"],
            (_, [var only]) => [$"{only}   ({secrets})"],
            (_, var results) => [.. results.Select(result => result.ToString()), $"({secrets})"],
        };
        return lines.Select(line => Indent + line);
    }

    private static IEnumerable<string> WhileOpen(IReadOnlyList<int> rolls) =>
        rolls.Select(roll => $"{Indent}Roll {roll} was open, so the server may have known its result.");

    private static List<string> Quote(string lead, string words)
    {
        // A long run of spaces could push what follows to the start of a terminal's next row.
        string plain = string.Join(
            ' ',
            WireText.Clean(words).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );
        var letters = plain.EnumerateRunes().Select(letter => LooksLikeQuote(letter) ? new Rune('\'') : letter);
        return [.. letters.Chunk(QuotedPerLine).Select(piece => $"{lead} \"{string.Concat(piece)}\"")];
    }

    private static bool LooksLikeQuote(Rune letter) => letter.Value is '"' or (>= '“' and <= '‟') or '″' or '＂' or 'ʺ';
}
