namespace Fairdice.Engine.Take5;

/// <summary>One of the board's four stacks.</summary>
/// <param name="Name">A letter from A to D.</param>
/// <param name="Cards">Oldest first, which is also lowest first. Never empty.</param>
public sealed record StackOfCards(char Name, IReadOnlyList<Card> Cards)
{
    /// <summary>The card that the next one must be above.</summary>
    public Card Last => Cards[^1];

    /// <summary>What taking the stack costs.</summary>
    public int Bulls => Cards.Sum(card => card.Bulls);
}
