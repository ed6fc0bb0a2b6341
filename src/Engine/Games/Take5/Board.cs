using Fairdice.Protocol.Take5;

namespace Fairdice.Engine.Take5;

/// <summary>The four stacks at one moment. A board never changes.</summary>
public sealed class Board
{
    private Board(IReadOnlyList<StackOfCards> stacks) => Stacks = stacks;

    /// <summary>A to D. There are none before the first deal.</summary>
    public IReadOnlyList<StackOfCards> Stacks { get; }

    /// <summary>The stack with the fewest bulls; of several, the first.</summary>
    /// <exception cref="InvalidOperationException">Nothing has been dealt yet.</exception>
    public StackOfCards Cheapest => Stacks.OrderBy(stack => stack.Bulls).First();

    internal static Board Empty { get; } = new([]);

    /// <summary>The stack that a card would go on, or null if it is below them all.</summary>
    public StackOfCards? StackFor(Card card) =>
        Stacks.Where(stack => stack.Last.Face < card.Face).MaxBy(stack => stack.Last.Face);

    internal static Board Of(IEnumerable<IEnumerable<int>> faces, Take5Terms terms) =>
        new([.. faces.Zip(Take5Line.StackNames, (stack, name) => new StackOfCards(name, terms.CardsOf(stack)))]);

    internal Board Place(char name, Card card, bool startsAnew)
    {
        StackOfCards WithCard(StackOfCards stack) =>
            stack with
            {
                Cards = startsAnew ? [card] : [.. stack.Cards, card],
            };

        return new([.. Stacks.Select(stack => stack.Name == name ? WithCard(stack) : stack)]);
    }
}
