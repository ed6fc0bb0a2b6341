using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;
using static Fairdice.Protocol.Take5.Take5Line;

namespace Fairdice.Engine.Take5;

/// <summary>
/// One game of Take 5 that the server deals: rounds of secret choices, until one player alone is lowest and someone is
/// out.
/// </summary>
internal sealed class Take5Rules(Take5Terms terms, int players) : IRules
{
    private readonly Placing _placing = new(terms, players);
    private readonly Dictionary<int, int> _chosen = [];
    private List<int>[] _hands = [];
    private bool _wantsCards;

    public IEnumerable<int> Awaited => _placing.Chooser is { } seat ? [seat] : Seats.Where(OwesCard);

    public bool IsOver { get; private set; }

    public string Result => _placing.Result;

    private IEnumerable<int> Seats => Enumerable.Range(1, players);

    public void Start(IReferee referee) => referee.Draw(Deal.Purpose, isSealed: true);

    public void TakeDraw(DrawRandom random, IReferee referee) => BeginRound(Deal.From(random, terms, players), referee);

    public void BeginRound(Deal deal, IReferee referee)
    {
        _hands = [.. deal.Hands.Select(hand => hand.ToList())];
        _placing.Lay(deal.Starters);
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
        _placing.Chooser == seat
            ? new Take5Move.TakeStack(_placing.CheapestStack).ToMove()
            : new Take5Move.PlayCard(_hands[seat - 1][0]).ToMove();

    private bool OwesCard(int seat) => _wantsCards && !_chosen.ContainsKey(seat);

    private void BeginTurn(IReferee referee)
    {
        _wantsCards = true;
        _placing.TellBoard(referee);
        foreach (int seat in Seats)
        {
            referee.Tell(seat, new CardRequest().ToEvent());
        }
    }

    private Refusal? Choose(int seat, int face, IReferee referee)
    {
        if (!OwesCard(seat))
        {
            return _placing.RefuseCard(seat, _wantsCards);
        }

        if (!_hands[seat - 1].Remove(face))
        {
            return Placing.NotInHand(face, _hands[seat - 1]);
        }

        _chosen[seat] = face;
        referee.Accept();
        referee.Tell(new Chosen(seat).ToEvent());
        if (_chosen.Count == players)
        {
            _wantsCards = false;
            _placing.Show(_chosen, referee);
            _chosen.Clear();
            EndTurnIfPlaced(referee);
        }

        return null;
    }

    private Refusal? TakeChosen(int seat, char name, IReferee referee)
    {
        if (_placing.Chooser != seat)
        {
            return Placing.NoStackWanted(OwesCard(seat));
        }

        _placing.Take(name, referee);
        EndTurnIfPlaced(referee);
        return null;
    }

    private void EndTurnIfPlaced(IReferee referee)
    {
        if (_placing.Chooser is not null)
        {
            return;
        }

        if (_hands[0].Count > 0)
        {
            BeginTurn(referee);
            return;
        }

        _placing.TellScores(referee);
        referee.Unseal();
        IsOver = _placing.IsDecided;
        if (!IsOver)
        {
            Start(referee);
        }
    }
}
