namespace Fairdice.Engine.Notation;

/// <summary>What keeps every roll quick to make, and exact in any language. spec/notation.md states them.</summary>
internal static class NotationLimits
{
    public const int TypedLength = 1000;
    public const int FormulaLength = 200;
    public const int LabelLength = 200;
    public const int Number = 1_000_000;
    public const int Depth = 10;
    public const int Results = 20;
    public const int Dice = 1000;
    public const int ListLength = 500;

    /// <summary>The numbers that a roll can expect to draw, with its explosions, rerolls and shuffles.</summary>
    public const int Throws = 10_000;

    /// <summary>A die that explodes, or is rerolled until it passes, must stop on one face in this many.</summary>
    public const int FacesPerStop = 20;

    /// <summary>Explosions or rerolls of one die. Given the limit above, fewer than 1 in 10^22 get this far.</summary>
    public const int Chain = 1000;

    /// <summary>Below 2^53, so that JavaScript's numbers are exact too.</summary>
    public const double Magnitude = 1e15;

    /// <summary>Leaves room on a protocol line for what goes before the dice.</summary>
    public const int DetailLength = 3000;
}
