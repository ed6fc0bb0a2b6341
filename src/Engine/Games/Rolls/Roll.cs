namespace Fairdice.Engine.Rolls;

/// <summary>One finished roll.</summary>
/// <param name="Number">Its draw, from 1.</param>
/// <param name="Seat">Who asked for it.</param>
/// <param name="Spec">What was rolled, such as <c>3d8+2</c>.</param>
/// <param name="Label">The roller's note, or empty.</param>
/// <param name="Values">Each die or item, counting from 1.</param>
/// <param name="Total">The sum of the values and the modifier.</param>
public sealed record Roll(int Number, int Seat, string Spec, string Label, IReadOnlyList<int> Values, int Total);
