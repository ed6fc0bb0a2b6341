namespace Fairdice.Engine.Take5.Bots;

/// <summary>Plays as the house does for an absent player.</summary>
internal sealed class LowestCardBot : Bot<Take5View>
{
    public override string ChooseMove(Take5View view) =>
        view.MustTakeStack ? $"stack {view.Board.Cheapest.Name}" : $"card {view.Hand[0].Face}";
}
