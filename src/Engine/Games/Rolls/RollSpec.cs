using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using Pidgin;
using static Fairdice.Protocol.Parsing.Tokens;
using static Pidgin.Parser;

namespace Fairdice.Engine.Rolls;

/// <summary>
/// What to roll: <paramref name="Count"/> dice of <paramref name="Sides"/>, or the first of a shuffle of that many.
/// </summary>
internal sealed record RollSpec(int Count, int Sides, int Modifier, bool IsShuffle)
{
    public const int MaxValues = 500;
    public const int MaxSides = 1_000_000;

    private const int MaxLength = 40;
    private const string Forms = "2d6, d20, 3d8+2, shuffle:52 or pick:6:49";

    // A number too large for an int is over every limit, and is reported as such.
    private static readonly Parser<char, int> Whole = Token(char.IsAsciiDigit)
        .AtLeastOnceString()
        .Select(digits => Decimals.Read(digits) ?? int.MaxValue);

    private static readonly Parser<char, RollSpec> Grammar = OneOf(
        Parser.String("shuffle:").Then(Whole).Select(size => new RollSpec(size, size, 0, IsShuffle: true)),
        Parser
            .String("pick:")
            .Then(Map((count, size) => new RollSpec(count, size, 0, IsShuffle: true), Whole.Before(Char(':')), Whole)),
        Map(
            (count, sides, modifier) => new RollSpec(count, sides, modifier, IsShuffle: false),
            Whole.Or(Return(1)).Before(Char('d')),
            Whole,
            OneOf(Char('+').Then(Whole), Char('-').Then(Whole).Select(amount => -amount), Return(0))
        )
    );

    /// <summary>Reads a SPEC in lower case.</summary>
    public static Result<RollSpec> Parse(string text)
    {
        if (text.Length > MaxLength)
        {
            return Refusal.Syntax($"expected a SPEC such as {Forms}");
        }

        if (Grammar.Read(text) is not { } spec)
        {
            return Refusal.Syntax($"`{WireText.Excerpt(text)}` is not a SPEC; expected one such as {Forms}");
        }

        if (spec.Count == 0 || spec.Sides == 0)
        {
            return Refusal.Syntax("a roll needs at least one value and one side");
        }

        if (spec.Count > MaxValues || spec.Sides > MaxSides || Math.Abs(spec.Modifier) > MaxSides)
        {
            return Refusal.Limit(
                $"a roll has at most {MaxValues} values, and at most {MaxSides} as its sides or modifier"
            );
        }

        return spec.IsShuffle && spec.Count > spec.Sides
            ? Refusal.Syntax($"cannot pick {spec.Count} out of {spec.Sides}")
            : spec;
    }

    public int[] Roll(DrawRandom random)
    {
        if (IsShuffle)
        {
            return random.Shuffled(Sides)[..Count];
        }

        int[] values = new int[Count];
        for (int die = 0; die < Count; die++)
        {
            values[die] = random.Below(Sides) + 1;
        }

        return values;
    }
}
