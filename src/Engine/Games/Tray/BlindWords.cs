using Fairdice.Engine.Blind;

namespace Fairdice.Engine.Tray;

/// <summary>A blind deck's entries in words.</summary>
internal static class BlindWords
{
    public static string Headline(BlindAct act, Func<string, string> does, Func<string, string> nameOf) =>
        act.Plain switch
        {
            BoardAct.Shuffle shuffle =>
                $"{does("start")} the blind deck {act.Deck}, of {BoardWords.Cards(shuffle.Pack.Faces.Count)}:",
            BoardAct.Turn turn => $"{does("turn")} up {BoardWords.Cards(turn.Count)} of {act.Deck}.",
            BoardAct.Show show => BoardWords.Headline(show with { Notes = act.Notes }, does, nameOf),
            BlindAct.Unasked => Headline(act.Step!, act.Deck, does),
            _ => BoardWords.Headline(act.Plain, does, nameOf),
        };

    /// <summary>How the deck has moved on, if it has.</summary>
    public static IEnumerable<string> Outcome(BlindAct act, Func<string, string> nameOf)
    {
        string names = TrayWords.List(act.Named.Select(nameOf));
        return act.Outcome switch
        {
            "holders" => [$"It is shuffled by {names}, who alone can be dealt from it. The server sees no card."],
            "shuffled" => [$"The deck {act.Deck} is shuffled."],
            "opening" => ["Every holder's secret is due."],
            "audited" => [$"Every secret is open, and the deck {act.Deck} is closed."],
            "cheat" => [$"The deck {act.Deck} is void: a false step bears the signature of {names}."],
            "unopened" => [$"Its cards are not proved, for want of the secret of {names}."],
            "dropped" => ["No secret was opened, so its cards are not proved."],
            _ => [],
        };
    }

    private static string Headline(BlindStep step, string deck, Func<string, string> does) =>
        step.Verb switch
        {
            "commit" =>
                $"{does("lock")} in a secret for {deck}, under the key {StepLog.FingerprintOf(step.Arguments[0])}.",
            "mix" => $"{does("shuffle")} {deck}.",
            "lock" => $"{does("lock")} the cards of {deck}.",
            "keys" => $"{does("unlock")} {BoardWords.Cards(step.Arguments.Length)} of {deck}.",
            "doubt" => $"{does("find")} a spoiled card, which closes {deck}.",
            "leave" => $"{does("hand")} over a secret, so that {deck} can go on.",
            _ => $"{does("open")} a secret for {deck}.",
        };
}
