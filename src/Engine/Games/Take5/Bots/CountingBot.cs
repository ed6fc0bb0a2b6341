namespace Fairdice.Engine.Take5.Bots;

/// <summary>
/// Counts cards. It deals those that it has not seen to the other seats in many ways, plays the round out at random
/// after each card in its hand, and chooses the card that cost it least against the others.
/// </summary>
internal sealed class CountingBot : Bot<Take5View>
{
    // House bots think on their table's time, so a move places this many imagined cards at most, whatever the terms.
    private const int PlacementsPerMove = 20_000;
    private const int MaxSamples = 100;
    private const int MaxTurnsAhead = 10;

    public override string ChooseMove(Take5View view) =>
        view.MustTakeStack ? $"stack {view.Board.Cheapest.Name}" : $"card {ChooseCard(view).Face}";

    private Card ChooseCard(Take5View view)
    {
        var hand = view.Hand.ToArray();
        var unseen = view.Unseen.ToArray();
        int rivals = Math.Max(1, view.Players.Count - 1);
        int turns = Math.Min(Math.Min(hand.Length, MaxTurnsAhead), unseen.Length / rivals);
        if (hand.Length == 1 || turns == 0)
        {
            return hand[0];
        }

        var playout = new Playout(view.Board, view.Rules.StackSize, rivals);
        var costs = new Dictionary<Card, long>();
        int samples = Math.Clamp(PlacementsPerMove / (hand.Length * turns * (rivals + 1)), 1, MaxSamples);
        for (int sample = 0; sample < samples; sample++)
        {
            Random.Shuffle(unseen);
            Random.Shuffle(hand);

            // Every candidate meets the same imagined deal, so luck cancels out of the comparison.
            for (int index = 0; index < hand.Length; index++)
            {
                (hand[0], hand[index]) = (hand[index], hand[0]);
                costs[hand[0]] = costs.GetValueOrDefault(hand[0]) + playout.CostOf(hand.AsSpan(0, turns), unseen);
            }
        }

        return view.Hand.MinBy(card => costs[card]);
    }
}
