using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;
using static Fairdice.Protocol.Take5.Take5Line;

namespace Fairdice.Engine.Take5;

/// <summary>
/// One game of Take 5: rounds of secret choices, until one player alone is lowest and someone is out.
/// </summary>
internal sealed class Take5Rules(Take5Terms terms, int players) : IRules
{
    private readonly int[] _scores = new int[players];
    private readonly Dictionary<int, int> _chosen = [];

    // Cards that are shown but not yet placed. Between moves, the first one's player owes a stack.
    private readonly Queue<(int Seat, int Face)> _shown = new();
    private List<int>[] _hands = [];
    private Board _board = Board.Empty;
    private bool _wantsCards;

    public IEnumerable<int> Awaited => Chooser is { } seat ? [seat] : Seats.Where(OwesCard);

    public bool IsOver { get; private set; }

    public string Result =>
        JoinBySeat(Seats.Select(seat => (Seat: seat, Score: _scores[seat - 1])).OrderBy(standing => standing.Score));

    private IEnumerable<int> Seats => Enumerable.Range(1, players);

    private int? Chooser => _shown.TryPeek(out var lowest) ? lowest.Seat : null;

    public void Start(IReferee referee) => referee.Draw(Deal.Purpose, isSealed: true);

    public void TakeDraw(DrawRandom random, IReferee referee) => BeginRound(Deal.From(random, terms, players), referee);

    public void BeginRound(Deal deal, IReferee referee)
    {
        _hands = [.. deal.Hands.Select(hand => hand.ToList())];
        _board = Board.Of(deal.Starters.Select(face => new[] { face }), terms);
        foreach (int seat in Seats)
        {
            referee.Tell(seat, new Dealt(deal.Hands[seat - 1]).ToEvent());
        }

        BeginTurn(referee);
    }

    public Refusal? Apply(int seat, Move move, IReferee referee) =>
        Take5Parser.ReadMove(move) switch
        {
            { Value: Take5Move.PlayCard card } => Choose(seat, card.Face, referee),
            { Value: Take5Move.TakeStack stack } => TakeChosen(seat, stack.Stack, referee),
            var unreadable => unreadable.Refusal,
        };

    public Move StandInMove(int seat) =>
        Chooser == seat
            ? new Take5Move.TakeStack(_board.Cheapest.Name).ToMove()
            : new Take5Move.PlayCard(_hands[seat - 1][0]).ToMove();

    private bool OwesCard(int seat) => _wantsCards && !_chosen.ContainsKey(seat);

    private void BeginTurn(IReferee referee)
    {
        _wantsCards = true;
        referee.Tell(new BoardShown([.. _board.Stacks.Select(FacesOf)]).ToEvent());
        foreach (int seat in Seats)
        {
            referee.Tell(seat, new CardRequest().ToEvent());
        }
    }

    private Refusal? Choose(int seat, int face, IReferee referee)
    {
        if (!OwesCard(seat))
        {
            return Refusal.OutOfOrder(WhyNoCardIsWanted(seat));
        }

        if (!_hands[seat - 1].Remove(face))
        {
            return Refusal.IllegalMove($"{face} is not in your hand, which holds {Decimals.Join(_hands[seat - 1])}");
        }

        _chosen[seat] = face;
        referee.Accept();
        referee.Tell(new Chosen(seat).ToEvent());
        if (_chosen.Count == players)
        {
            Show(referee);
        }

        return null;
    }

    private string WhyNoCardIsWanted(int seat)
    {
        if (Chooser == seat)
        {
            return "your card is below every stack, so choose a stack to take: A, B, C or D";
        }

        return _wantsCards
            ? "you have chosen your card for this turn; wait for the others"
            : "no card is wanted just now; wait to be asked";
    }

    private void Show(IReferee referee)
    {
        foreach (var (seat, face) in _chosen.OrderBy(choice => choice.Value))
        {
            _shown.Enqueue((seat, face));
        }

        _chosen.Clear();
        _wantsCards = false;
        referee.Tell(new Played([.. _shown]).ToEvent());
        PlaceShown(referee);
    }

    private Refusal? TakeChosen(int seat, char name, IReferee referee)
    {
        if (Chooser != seat)
        {
            string advice = OwesCard(seat) ? "play a card" : "wait to be asked";
            return Refusal.OutOfOrder($"you choose a stack only when your card is below them all; {advice}");
        }

        PlaceNext(_board.Stacks.First(stack => stack.Name == name), takes: true, referee);
        PlaceShown(referee);
        return null;
    }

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

        if (_hands[0].Count > 0)
        {
            BeginTurn(referee);
        }
        else
        {
            EndRound(referee);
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

    private void EndRound(IReferee referee)
    {
        referee.Tell(new RoundOver(_scores).ToEvent());
        referee.Unseal();
        int lowest = _scores.Min();
        bool someoneIsOut = _scores.Max() >= terms.WinScore;
        bool oneAloneIsLowest = _scores.Count(score => score == lowest) == 1;
        IsOver = someoneIsOut && oneAloneIsLowest;
        if (!IsOver)
        {
            Start(referee);
        }
    }

    private static int[] FacesOf(StackOfCards stack) => [.. stack.Cards.Select(card => card.Face)];
}
