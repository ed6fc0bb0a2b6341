using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;

namespace Fairdice.Engine.Take5;

/// <summary>Tells Take 5 to a person at a terminal.</summary>
internal sealed class Take5Narration(Take5View view, TableObserver table)
{
    /// <summary>What to show for a line that the view has just seen.</summary>
    public IEnumerable<string> Of(TableEvent line) =>
        (line, view.Latest) switch
        {
            (TableEvent.Seated seated, _) when seated.Seat == table.Size => Introduction(),
            (TableEvent.Draw draw, _) => [$"Round {draw.Number}."],
            (TableEvent.Result result, _) when Take5Parser.ReadResult(result.Text) is [var (seat, score), ..] =>
            [
                $"{Does(seat, "win")} with {Bulls(score)}.",
            ],
            (_, Take5Line.BoardShown) => view.Board.Stacks.Select(Draw),
            (_, Take5Line.CardRequest) when view.Hand is [var lowest, ..] =>
            [
                $"Your hand: {Draw(view.Hand)}",
                $"Choose a card, such as `card {lowest.Face}`.",
            ],
            (_, Take5Line.Played) =>
            [
                $"Played: {BySeat(view.Played.Select(played => (played.Seat, played.Card.Face)))}.",
            ],
            (_, Take5Line.Choosing choosing) when choosing.Seat != view.Seat =>
            [
                $"{table.NameOf(choosing.Seat)} is below every stack, and must take one.",
            ],
            (_, Take5Line.StackRequest) when view.AwaitsMove =>
            [
                $"Your card is below every stack. Take one, such as `stack {view.Board.Cheapest.Name}`.",
            ],
            (_, Take5Line.Taken taken) =>
            [
                $"{Does(taken.Seat, "take")} stack {taken.Stack} and {Bulls(taken.Bulls)}, for {view.Scores.ElementAtOrDefault(taken.Seat - 1)} in all.",
            ],
            (_, Take5Line.RoundOver over) =>
            [
                $"Scores: {BySeat(over.Scores.Select((score, index) => (index + 1, score)))}.",
            ],
            (_, { } latest) when OfBlind(latest, table.NameOf) is { } text => [text],
            _ => [],
        };

    /// <summary>What to say of a line that only a blind table sends.</summary>
    public static string? OfBlind(Take5Line line, Func<int, string> nameOf) =>
        line switch
        {
            Take5Line.Shuffle shuffle => $"Round {shuffle.Round}: the players shuffle, and the server sees no card.",
            Take5Line.Fingerprint key => $"Key of {nameOf(key.Seat)}: {key.Digits}",
            Take5Line.Late late => $"Time is up for {nameOf(late.Seat)}, so the lowest card is played.",
            Take5Line.FaceUp hand => $"The house plays for {nameOf(hand.Seat)}, face up: {Decimals.Join(hand.Faces)}",
            Take5Line.Audited => "Every secret is open, and every pass of the shuffle was true.",
            _ => null,
        };

    private static string Bulls(int count) => count == 1 ? "1 bull" : $"{count} bulls";

    private static string Draw(IEnumerable<Card> cards) =>
        string.Join(' ', cards.Select(card => card.Bulls == 1 ? $"{card.Face}" : $"{card.Face}({card.Bulls})"));

    private string Draw(StackOfCards stack) =>
        $"  {stack.Name} {$"[{Bulls(stack.Bulls)}]", -10} {Draw(stack.Cards)}{(stack.Cards.Count == view.Rules.StackSize ? "  <- full" : "")}";

    private string[] Introduction() =>
        [
            "A card goes on the stack that ends closest below it. If that stack is full,",
            "or there is none, you take a stack and its bulls. 55(7) has 7, and 54 has 1.",
            $"When someone has {Bulls(view.Rules.WinScore)}, the player with the fewest wins.",
        ];

    private string Does(int seat, string verb) => seat == view.Seat ? $"You {verb}" : $"{table.NameOf(seat)} {verb}s";

    private string BySeat(IEnumerable<(int Seat, int Number)> numbers) =>
        string.Join(", ", numbers.Select(entry => $"{table.NameOf(entry.Seat)} {entry.Number}"));
}
