namespace Fairdice.Protocol.Topple;

/// <summary>The sets of four characters with which a legacy client draws a tile's value.</summary>
internal static class Tilesets
{
    public const int Most = 16;
    public const int Characters = 4;

    /// <summary>Those of the original program's host.</summary>
    public static IReadOnlyList<string> Default { get; } = ["-+#N", "-+YX"];

    // The wire has room for exactly four UTF-16 units, and the client draws each alone.
    public static bool IsValid(string set) =>
        set.Length == Characters && !set.Any(letter => char.IsSurrogate(letter) || WireText.IsUnsafe(letter));
}
