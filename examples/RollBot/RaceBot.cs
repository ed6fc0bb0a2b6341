using Fairdice.Engine;
using Fairdice.Engine.Rolls;

/// <summary>Rolls two dice in its turn, and ends the game when anyone's total reaches 50.</summary>
internal sealed class RaceBot : Bot<RollsView>
{
    public override string ChooseMove(RollsView view) =>
        view.Rolls.GroupBy(roll => roll.Seat).Any(rolls => rolls.Sum(roll => roll.Total) >= 50)
            ? "closing"
            : "roll 2d6 race to 50";
}
