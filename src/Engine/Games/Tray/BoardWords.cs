using Fairdice.Protocol;

namespace Fairdice.Engine.Tray;

/// <summary>Decks and rounds in words. Faces and names hold no spaces or marks, so they need no quoting.</summary>
internal static class BoardWords
{
    public static IReadOnlyList<string> Commands { get; } =
    [
        "deck main standard    shuffle a deck; also `deck main 104`, or `deck roles wolf*2 seer`",
        "deck main 52 blind    the members' own software shuffles it, and the server sees no card",
        "deal main ben 5       five cards that only ben sees; `turn main 3` turns three face up",
        "show main QH 7C       play cards of yours; `discard main QH` puts one away unseen",
        "audit main            close the deck, which opens every hand and proves every card",
        "seal bid ben = 40     a secret choice, opened once ben has sealed one; `drop bid` gives up",
    ];

    /// <summary>An unsealing ends where its choice is to be quoted.</summary>
    /// <param name="act">What was done.</param>
    /// <param name="does">Gives its maker with a verb, such as <c>ann deals</c>.</param>
    /// <param name="nameOf">Gives a name as it is to be shown.</param>
    public static string Headline(BoardAct act, Func<string, string> does, Func<string, string> nameOf) =>
        act switch
        {
            BlindAct blind => BlindWords.Headline(blind, does, nameOf),
            BoardAct.Shuffle shuffle =>
                $"{does("shuffle")} the deck {shuffle.Deck}, of {Cards(shuffle.Pack.Faces.Count)}:",
            BoardAct.Deal deal => $"{does("deal")} {Cards(deal.Count)} of {deal.Deck} to {nameOf(deal.To)}.",
            BoardAct.Turn turn => $"{does("turn")} up from {turn.Deck}: {FacesIn(turn)}",
            BoardAct.Show show => $"{does("show")} from {show.Deck}: {FacesIn(show)}",
            BoardAct.Discard discard => $"{does("discard")} {Cards(discard.Picks.Count)} of {discard.Deck}, face down.",
            BoardAct.Audit audit => $"{does("audit")} the deck {audit.Deck}, which closes it.",
            BoardAct.Sealed seal =>
                $"{does("seal")} a choice in the round {seal.Round}, with {TrayWords.List(seal.With.Select(nameOf))}.",
            BoardAct.Unseal unseal => $"{does("unseal")} in the round {unseal.Round}:",
            _ => $"{does("drop")} the round {((BoardAct.OfRound)act).Round}.",
        };

    /// <summary>The words of a member's own that follow the headline, if any do.</summary>
    public static string? Quoted(BoardAct act) =>
        (((act as BlindAct)?.Plain ?? act) as BoardAct.Shuffle)?.Pack.Canonical ?? (act as BoardAct.Unseal)?.Choice;

    /// <summary>What an entry did to the board that its TEXT does not say.</summary>
    public static IEnumerable<string> Details(
        Act act,
        IReadOnlyList<TrayCard> cards,
        IReadOnlyList<TrayRound> rounds,
        Func<string, string> nameOf
    )
    {
        var known = cards.Where(card => card is { Face: not null, Holder: not null }).ToList();
        var hands = act switch
        {
            BoardAct.Deal => Rows("Only you see", known),
            BlindAct { EndsDeck: false, Plain: not BoardAct.FromHand } =>
            [
                .. Rows("Turned up", cards.Where(card => card is { Face: not null, Holder: null })),
                .. Rows("Only you see", known),
            ],
            BoardAct.Audit or BlindAct { Outcome: "audited" } => known
                .GroupBy(card => card.Holder!, Names.Comparer)
                .SelectMany(hand => Rows($"Dealt to {nameOf(hand.Key)}", hand)),
            _ => [],
        };
        var outcome = act is BlindAct blind ? BlindWords.Outcome(blind, nameOf) : [];
        return outcome.Concat(hands).Concat(rounds.Select(round => Ending(round, nameOf)));
    }

    public static IEnumerable<string> Rows(string lead, IEnumerable<TrayCard> cards) =>
        cards.Chunk(TrayLimits.CardsPerEntry).Select(row => $"{lead}: {string.Join<TrayCard>(' ', row)}");

    public static string Cards(int count) => count == 1 ? "1 card" : $"{count} cards";

    private static string FacesIn(BoardAct.OfCards act) => string.Join(' ', act.Notes.Select(note => note.Face ?? "?"));

    private static string Ending(TrayRound round, Func<string, string> nameOf) =>
        round.Missing.Count == 0
            ? $"The round {round.Name} is over."
            : $"The round {round.Name} is over, with no choice from {TrayWords.List(round.Missing.Select(nameOf))}.";
}
