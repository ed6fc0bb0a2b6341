using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using Fairdice.Engine.Games;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>The words after <c>play</c> or <c>new</c>, read as a person means them.</summary>
internal sealed partial record TableWish(string Rules, Terms Options)
{
    public static Result<TableWish> Read(string typed, GameList games)
    {
        string[] words = TakeFive().Replace(typed, "take5").Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string rules = words[0].ToLowerInvariant();
        if (!games.Has(rules))
        {
            return Refusal.Syntax($"there is no game called {WireText.Excerpt(rules)}; choose {games.Choices}");
        }

        var pairs = new List<string>();
        foreach (string word in words[1..])
        {
            if (Spell(rules, word) is not { } pair)
            {
                return Refusal.Syntax($"{WireText.Excerpt(word)} means nothing here; see `help {rules}`");
            }

            pairs.Add(pair);
        }

        return Terms.Read(string.Join(' ', pairs)) is { } options
            ? new TableWish(rules, options)
            : Refusal.Syntax("an option looks like `size=3`, and none may come twice");
    }

    [GeneratedRegex(@"^take[ -](?:5|five)\b", RegexOptions.IgnoreCase)]
    private static partial Regex TakeFive();

    [GeneratedRegex("^(?:modulo=|sides=|1?d)?([0-9]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex Sides();

    [GeneratedRegex("^([0-9]+)x([0-9]+)$", RegexOptions.IgnoreCase)]
    private static partial Regex BoardSize();

    /// <summary>A word as <c>key=value</c>.</summary>
    private static string? Spell(string rules, string word)
    {
        // The protocol's modulo is hex, and nobody who types 20 wants a d32.
        if (rules == GameCatalog.Dice && Sides().Match(word) is { Success: true } die)
        {
            return $"modulo={Hex.FromNumber(BigInteger.Parse(die.Groups[1].Value, CultureInfo.InvariantCulture))}";
        }

        if (rules == "topple" && BoardSize().Match(word) is { Success: true } board)
        {
            return $"width={board.Groups[1]} height={board.Groups[2]}";
        }

        return word switch
        {
            _ when word.Contains('=', StringComparison.Ordinal) => word,
            _ when Decimals.Read(word) is not null => $"size={word}",
            _ when Names.Same(word, "private") => "listed=no",
            _ when rules == "story" => $"grammar={word}",
            _ => null,
        };
    }
}
