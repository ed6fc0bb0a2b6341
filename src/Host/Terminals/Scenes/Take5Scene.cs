using System.Text.RegularExpressions;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>Take 5. What came of one turn, the stacks and the hand fit a screen of 60 by 20 together.</summary>
internal sealed partial class Take5Scene(TableObserver table) : Scene(table)
{
    private int _turn;

    public override string? Wanted
    {
        get
        {
            if (!Table.AwaitsMove)
            {
                return null;
            }

            return View.MustTakeStack ? "stack" : "card";
        }
    }

    private Take5View View => (Take5View)Table.View!;

    public override IEnumerable<Passage> Tell(TableEvent line)
    {
        if (IsLastSeating(line))
        {
            return [Introduction()];
        }

        if (line is TableEvent.Result result)
        {
            return Ranking(result);
        }

        return Table.View is Take5View { Latest: { } latest } ? Tell(latest) : [];
    }

    public override IEnumerable<Passage> Look() =>
        View.Board == Board.Empty ? [] : [.. Stacks(), .. Hand(), .. Question()];

    public override string? Interpret(string typed)
    {
        if (BareMove().Match(typed) is not { Success: true } move)
        {
            return StartsWithAny(typed, "card", "stack") ? typed : null;
        }

        return move.Groups["face"].Success ? $"card {move.Groups["face"]}" : $"stack {move.Groups["stack"]}";
    }

    [GeneratedRegex("^(?:(?:play +)?(?<face>[0-9]+)|(?:take +)?(?<stack>[a-d]))$", RegexOptions.IgnoreCase)]
    private static partial Regex BareMove();

    private static string Bulls(int count) => Wording.Count(count, "bull");

    private static string Stars(Card card) => card.Bulls <= 3 ? new string('*', card.Bulls) : $"{card.Bulls}*";

    private static Ink InkOf(Card card) =>
        card.Bulls switch
        {
            <= 1 => Ink.Plain,
            <= 3 => Ink.Notice,
            _ => Ink.Bad,
        };

    private static Tile Draw(Card card)
    {
        int inner = Math.Max(3, Math.Max(Stars(card).Length, $"{card.Face}".Length));
        string edge = new('-', inner);
        string face = $"{card.Face}".PadLeft(inner);
        return new Tile(InkOf(card), $".{edge}.", $"|{face}|", $"|{Stars(card).PadLeft(inner)}|", $"'{edge}'");
    }

    private static Run DrawSmall(Card card) => Run.Unbroken($"[{card.Face, 3} {Stars(card), -3}]", InkOf(card));

    private IEnumerable<Passage> Tell(Take5Line line)
    {
        switch (line)
        {
            case Take5Line.BoardShown:
                _turn++;
                return [Passage.Blank, .. Stacks()];
            case Take5Line.CardRequest:
                return [.. Hand(), .. _turn == 1 ? Question() : []];
            case Take5Line.Played:
                return
                [
                    Passage.Say($"Played: {BySeat(View.Played.Select(played => (played.Seat, played.Card.Face)))}"),
                ];
            case Take5Line.StackRequest:
                return Question();
            case Take5Line.Taken taken:
                string text = $"{Does(taken.Seat, "take")} stack {taken.Stack}: {Bulls(taken.Bulls)}.";
                return [Passage.Say(text, taken.Seat == Table.Seat ? Ink.Bad : Ink.Plain)];
            case Take5Line.RoundOver:
                _turn = 0;
                return [Passage.Say($"Round {View.Round} is over.", Ink.Strong)];
            default:
                return Take5Narration.OfBlind(line, seat => NameOf(seat)) is { } note
                    ? [Passage.Say(note, Ink.Faint)]
                    : [];
        }
    }

    private Paragraph Introduction() =>
        Passage.Say(
            "A card goes on the stack that ends closest below it. If that is full, or there is none, you take a stack "
                + $"and its bulls (*). Once someone has {View.Rules.WinScore}, the fewest wins."
        );

    private IEnumerable<Passage> Stacks()
    {
        string scores = BySeat(View.Scores.Select((score, index) => (index + 1, score)));
        return
        [
            Passage.Say($"Round {View.Round}, turn {_turn} of {View.Rules.TurnCount}", Ink.Strong),
            Passage.Say($"Bulls: {scores}") with
            {
                Hang = "  ",
            },
            .. View.Board.Stacks.Select(Draw),
        ];
    }

    private Paragraph Draw(StackOfCards stack)
    {
        int free = View.Rules.StackSize - stack.Cards.Count;
        var slots = stack.Cards.Select(DrawSmall).Concat(Enumerable.Repeat(Run.Unbroken("    .    ", Ink.Faint), free));
        var total = free == 0 ? Run.Unbroken($"{stack.Bulls, 2}* full", Ink.Bad) : Run.Unbroken($"{stack.Bulls, 2}*");
        return new Paragraph([.. slots, " ", total]) { Lead = new Run($" {stack.Name} ", Ink.Strong), Hang = "   " };
    }

    private IEnumerable<Passage> Hand()
    {
        if (View.Hand.Count == 0)
        {
            return [];
        }

        string inWords = string.Join(", ", View.Hand.Select(card => $"{card.Face} ({card.Bulls})"));
        return [new Tiles([.. View.Hand.Select(Draw)]) { InWords = Passage.Say($"Your hand: {inWords}") }];
    }

    private IEnumerable<Passage> Question()
    {
        if (!Table.AwaitsMove)
        {
            return [];
        }

        if (!View.MustTakeStack)
        {
            return [Passage.Say($"That is your hand. Type a card's number, such as `{View.Hand[0].Face}`.")];
        }

        var stacks = View.Board.Stacks.Select(stack => $"`{stack.Name}`{Run.Glue}({stack.Bulls}*)");
        return [Passage.Say($"Your card is below every stack, so take one: {Wording.List(stacks, "or")}.")];
    }

    private IEnumerable<Passage> Ranking(TableEvent.Result result)
    {
        if (Take5Parser.ReadResult(result.Text) is not [var (winner, least), ..] ranking)
        {
            return [];
        }

        return
        [
            Passage.Blank,
            Passage.Say($"{Does(winner, "win")} with {Bulls(least)}!", winner == Table.Seat ? Ink.Good : Ink.Strong),
            .. ranking.Select(entry => new Paragraph([NameOf(entry.Seat)]) { Lead = $"{entry.Score, 5}  " }),
        ];
    }

    private string BySeat(IEnumerable<(int Seat, int Number)> numbers) =>
        string.Join(", ", numbers.Select(entry => $"{NameOf(entry.Seat)}{Run.Glue}{entry.Number}"));
}
