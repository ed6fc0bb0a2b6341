namespace Fairdice.Protocol.Take5;

/// <summary>What a Take 5 player says on the text door.</summary>
internal abstract record Take5Move
{
    public abstract Move ToMove();

    internal sealed record PlayCard(int Face) : Take5Move
    {
        public override Move ToMove() => new("card", Decimals.Write(Face));
    }

    internal sealed record TakeStack(char Stack) : Take5Move
    {
        public override Move ToMove() => new("stack", $"{Stack}");
    }
}
