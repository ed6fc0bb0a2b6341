using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using static Fairdice.Protocol.Take5.Take5Line;

namespace Fairdice.Engine.Take5;

/// <summary>The part of Take 5 that lies face up, however the cards were dealt: the stacks and the scores.</summary>
internal sealed class Placing(Take5Terms terms, int players)
{
    private readonly int[] _scores = new int[players];

    // Cards that are shown but not yet placed. Between moves, the first one's player owes a stack.
    private readonly Queue<(int Seat, int Face)> _shown = new();
    private Board _board = Board.Empty;

    /// <summary>The seat that must take a stack before the turn can end.</summary>
    public int? Chooser => _shown.TryPeek(out var lowest) ? lowest.Seat : null;

    public char CheapestStack => _board.Cheapest.Name;

    /// <summary>Whether someone is out, and one player alone is lowest.</summary>
    public bool IsDecided => _scores.Max() >= terms.WinScore && _scores.Count(score => score == _scores.Min()) == 1;

    public string Result =>
        JoinBySeat(_scores.Select((score, index) => (Seat: index + 1, Score: score)).OrderBy(each => each.Score));

    public void Lay(IEnumerable<int> starters) => _board = Board.Of(starters.Select(face => new[] { face }), terms);

    public void TellBoard(IReferee referee) =>
        referee.Tell(new BoardShown([.. _board.Stacks.Select(FacesOf)]).ToEvent());

    public void TellScores(IReferee referee) => referee.Tell(new RoundOver(_scores).ToEvent());

    /// <summary>Shows each seat's card, and places them until one needs a <see cref="Chooser"/>.</summary>
    public void Show(IReadOnlyDictionary<int, int> faces, IReferee referee)
    {
        foreach (var (seat, face) in faces.OrderBy(choice => choice.Value))
        {
            _shown.Enqueue((seat, face));
        }

        referee.Tell(new Played([.. _shown]).ToEvent());
        PlaceShown(referee);
    }

    /// <summary>Gives the chooser a stack, and goes on placing.</summary>
    public void Take(char name, IReferee referee)
    {
        PlaceNext(_board.Stacks.First(stack => stack.Name == name), takes: true, referee);
        PlaceShown(referee);
    }

    /// <summary>Why a seat that owes no card may not play one.</summary>
    public Refusal RefuseCard(int seat, bool othersOweCards)
    {
        if (Chooser == seat)
        {
            return Refusal.OutOfOrder("your card is below every stack, so choose a stack to take: A, B, C or D");
        }

        return Refusal.OutOfOrder(
            othersOweCards
                ? "you have chosen your card for this turn; wait for the others"
                : "no card is wanted just now; wait to be asked"
        );
    }

    public static Refusal NoStackWanted(bool owesCard)
    {
        string advice = owesCard ? "play a card" : "wait to be asked";
        return Refusal.OutOfOrder($"you choose a stack only when your card is below them all; {advice}");
    }

    public static Refusal NotInHand(int face, IEnumerable<int> hand) =>
        Refusal.IllegalMove($"{face} is not in your hand, which holds {Decimals.Join(hand)}");

    private static int[] FacesOf(StackOfCards stack) => [.. stack.Cards.Select(card => card.Face)];

    private void PlaceShown(IReferee referee)
    {
        while (_shown.TryPeek(out var next))
        {
            if (_board.StackFor(terms.CardOf(next.Face)) is not { } stack)
            {
                referee.Tell(new Choosing(next.Seat).ToEvent());
                referee.Tell(next.Seat, new StackRequest().ToEvent());
                return;
            }

            PlaceNext(stack, takes: stack.Cards.Count == terms.StackSize, referee);
        }
    }

    private void PlaceNext(StackOfCards stack, bool takes, IReferee referee)
    {
        var (seat, face) = _shown.Dequeue();
        if (takes)
        {
            _scores[seat - 1] += stack.Bulls;
            referee.Tell(new Taken(seat, stack.Name, stack.Bulls, FacesOf(stack)).ToEvent());
        }

        _board = _board.Place(stack.Name, terms.CardOf(face), startsAnew: takes);
        referee.Tell(new Placed(seat, stack.Name, face).ToEvent());
    }
}
