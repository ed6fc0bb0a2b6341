namespace Fairdice.Engine.Take5.Bots;

/// <summary>
/// Plays imagined turns from one board. It keeps three numbers for each stack and allocates nothing, since a bot runs
/// it a thousand times a move.
/// </summary>
internal sealed class Playout(Board board, int stackSize, int rivals)
{
    private readonly Outline[] _start =
    [
        .. board.Stacks.Select(stack => new Outline(stack.Last.Face, stack.Cards.Count, stack.Bulls)),
    ];
    private readonly Outline[] _stacks = new Outline[board.Stacks.Count];
    private readonly Card[] _turn = new Card[rivals + 1];

    /// <summary>Own bulls less the rivals' average, scaled by their number to stay whole.</summary>
    /// <param name="own">One card for each turn.</param>
    /// <param name="others">The rivals' cards, turn after turn.</param>
    public int CostOf(ReadOnlySpan<Card> own, ReadOnlySpan<Card> others)
    {
        _start.CopyTo(_stacks, 0);
        int cost = 0;
        for (int turn = 0; turn < own.Length; turn++)
        {
            others.Slice(turn * rivals, rivals).CopyTo(_turn);
            _turn[rivals] = own[turn];
            _turn.AsSpan().Sort(static (one, other) => one.Face - other.Face);
            foreach (var card in _turn)
            {
                cost += Place(card) * (card.Face == own[turn].Face ? rivals : -1);
            }
        }

        return cost;
    }

    /// <summary>Gives the bulls that the card takes.</summary>
    private int Place(Card card)
    {
        int nearest = -1;
        int cheapest = 0;
        for (int index = 0; index < _stacks.Length; index++)
        {
            int last = _stacks[index].Last;
            bool isNearer = nearest < 0 || last > _stacks[nearest].Last;
            if (last < card.Face && isNearer)
            {
                nearest = index;
            }

            if (_stacks[index].Bulls < _stacks[cheapest].Bulls)
            {
                cheapest = index;
            }
        }

        ref var stack = ref _stacks[nearest < 0 ? cheapest : nearest];
        bool takes = nearest < 0 || stack.Count == stackSize;
        int taken = takes ? stack.Bulls : 0;
        stack = new Outline(card.Face, takes ? 1 : stack.Count + 1, stack.Bulls - taken + card.Bulls);
        return taken;
    }

    private record struct Outline(int Last, int Count, int Bulls);
}
