using Fairdice.Protocol;

namespace Fairdice.Engine.Fairness;

/// <summary>
/// A table's seed: the text that every digest starts with, which ties each of them to one table and its terms.
/// </summary>
internal static class SharedText
{
    public const int Length = 250;

    private const string Separator = " ^ ";

    public static string Compose(string host, string game, DateTimeOffset time, Terms terms, SecretSource secrets)
    {
        string head = string.Join(Separator, host, game, Timestamps.Write(time), HashOf(terms.ToString()));
        return head + secrets.Hex("padding", Length - head.Length - Separator.Length) + Separator;
    }

    public static string IdOf(string seed) => HashOf(seed)[..32].ToLowerInvariant();

    /// <summary>Says what is wrong with a seed, or gives null. The host is checked only where it is known.</summary>
    public static string? FindFault(string seed, string? host, string game, string terms)
    {
        if (
            seed.Length != Length
            || seed.Split(Separator) is not [var seedHost, var seedGame, var time, var padding, ""]
            || !Names.IsValid(seedHost)
            || !Names.IsValid(seedGame)
            || Timestamps.Read(time) is null
            || !Hex.IsHex(padding)
        )
        {
            return "the seed is not in the form HOST ^ GAME ^ TIMESTAMP ^ PADDING ^";
        }

        if (!Names.Same(seedGame, game) || (host is not null && !Names.Same(seedHost, host)))
        {
            return $"the seed belongs to another table, {seedHost}'s {seedGame}";
        }

        return padding.StartsWith(HashOf(terms), StringComparison.Ordinal) ? null : "the seed does not fix these terms";
    }

    private static string HashOf(string text) => Convert.ToHexString(Sha256Text.Hash(text));
}
