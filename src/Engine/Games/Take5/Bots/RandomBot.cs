namespace Fairdice.Engine.Take5.Bots;

/// <summary>Any card, and any stack.</summary>
internal sealed class RandomBot : Bot<Take5View>
{
    public override string ChooseMove(Take5View view) =>
        view.MustTakeStack
            ? $"stack {view.Board.Stacks[Random.Next(view.Board.Stacks.Count)].Name}"
            : $"card {view.Hand[Random.Next(view.Hand.Count)].Face}";
}
