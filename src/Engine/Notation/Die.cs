using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Notation;

/// <summary>A kind of die.</summary>
/// <param name="Name">What follows the <c>d</c> in canonical form.</param>
/// <param name="Sides">How many faces it has.</param>
/// <param name="Listed">Its faces, unless they are 1 to <paramref name="Sides"/>.</param>
internal sealed record Die(string Name, int Sides, IReadOnlyList<int>? Listed)
{
    public static Die Fate { get; } = new("F", 3, [-1, 0, 1]);

    public int Lowest => Listed?.Min() ?? 1;

    public int Highest => Listed?.Max() ?? Sides;

    public static Die Numbered(int sides) => new(Decimals.Write(sides), sides, null);

    public static Die Custom(IReadOnlyList<int> faces) => new($"{{{Decimals.Join(faces, ',')}}}", faces.Count, faces);

    public int Face(int index) => Listed?[index] ?? index + 1;

    public int Throw(DrawRandom random) => Face(random.Below(Sides));

    /// <summary>How many of its faces meet a condition.</summary>
    public int Meeting(Condition condition)
    {
        if (Listed is not null)
        {
            return Listed.Count(face => condition.Holds(face));
        }

        return condition.Sign switch
        {
            ">=" => Math.Clamp(Sides - condition.Target + 1, 0, Sides),
            "<=" => Math.Clamp(condition.Target, 0, Sides),
            _ => condition.Target >= 1 && condition.Target <= Sides ? 1 : 0,
        };
    }
}
