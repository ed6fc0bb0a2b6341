namespace Fairdice.Protocol.Binary;

/// <summary>A version of the binary protocol, and the field sizes that follow from it.</summary>
internal sealed record BinaryVersion(int Major, int Minor, int Patch)
{
    public const int KeyBytes = 32;
    public const int SidBytes = 2;

    public static BinaryVersion Current { get; } = new(0, 2, 0);

    public static BinaryVersion Legacy { get; } = new(0, 1, 1);

    /// <summary>Differs from <see cref="Legacy"/> only in telling the number of players.</summary>
    public static BinaryVersion Oldest { get; } = new(0, 0, 1);

    public bool IsLegacy => this != Current;

    public int IdBytes => IsLegacy ? 1 : 2;

    public int DimensionBytes => IsLegacy ? 1 : 4;

    public static BinaryVersion? Find(string text) =>
        Array.Find([Current, Legacy, Oldest], version => version.ToString() == text);

    public override string ToString() => $"{Major}.{Minor}.{Patch}";
}
