using Fairdice.Engine.Fairness;
using Fairdice.Protocol.Take5;

namespace Fairdice.Engine.Take5;

/// <summary>The faces that one draw deals.</summary>
/// <param name="Hands">From seat 1, each lowest first.</param>
/// <param name="Starters">The first card of each stack.</param>
internal sealed record Deal(IReadOnlyList<int[]> Hands, int[] Starters)
{
    public const string Purpose = "deal";

    public static Deal From(DrawRandom random, Take5Terms terms, int players)
    {
        int[] deck = random.Shuffled(terms.DeckSize);
        return new Deal(
            [.. deck.Chunk(terms.TurnCount).Take(players).Select(hand => hand.Order().ToArray())],
            [.. deck.Skip(players * terms.TurnCount).Take(Take5Line.StackNames.Length)]
        );
    }
}
