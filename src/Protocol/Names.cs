using System.Buffers;

namespace Fairdice.Protocol;

/// <summary>The rules for player names and game names.</summary>
internal static class Names
{
    public const int MaxLength = 32;
    public const string Server = "server";
    public const string House = "house";
    public const string HouseBotPrefix = "house-";
    public const string Rule = "1 to 32 of A-Z a-z 0-9 _ . : -";

    private static readonly SearchValues<char> Allowed = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.:-"
    );

    private static readonly HashSet<string> Reserved = new(
        ["request", "respond", Server, House],
        StringComparer.OrdinalIgnoreCase
    );

    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public static bool IsAllowed(char letter) => Allowed.Contains(letter);

    public static bool IsValid(ReadOnlySpan<char> name) =>
        name.Length is > 0 and <= MaxLength && !name.ContainsAnyExcept(Allowed);

    public static bool IsReserved(string name) => Reserved.Contains(name);

    public static bool IsHouseBot(string name) => name.StartsWith(HouseBotPrefix, StringComparison.OrdinalIgnoreCase);

    public static bool Same(string? left, string? right) => Comparer.Equals(left, right);
}
