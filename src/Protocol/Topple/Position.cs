namespace Fairdice.Protocol.Topple;

/// <summary>A place on a topple board.</summary>
/// <param name="X">The column, from 0 at the left.</param>
/// <param name="Y">The row, from 0 at the top.</param>
public readonly record struct Position(int X, int Y)
{
    /// <summary>The most columns or rows that a board has: one for each letter.</summary>
    public const int MaxSide = 26;

    /// <summary>As people write it: <c>C2</c> for X=2, Y=1.</summary>
    public override string ToString() =>
        X is >= 0 and < MaxSide && Y is >= 0 and < int.MaxValue ? $"{(char)('A' + X)}{Y + 1}" : $"{X} {Y}";
}
