using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Plugins;

namespace Fairdice.Engine.Games.Plugins;

/// <summary>Whether a <see cref="Game"/> describes itself in a way that tables and receipts can carry.</summary>
internal static class PluginCheck
{
    // A house table is called RULES-XXXXXX, and that must be a name too.
    private const int MaxNameLength = 24;

    // `awaiting` may have to name them all on one line.
    private const int MaxPlayers = 100;

    public static string? FindFault(Game game)
    {
        if (!IsName(game.Name))
        {
            return $"its Name must be 1 to {MaxNameLength} lower-case letters, digits and dashes";
        }

        if (!Names.IsValid(game.Version))
        {
            return $"its Version must be {Names.Rule}";
        }

        if (game.Help is not [_, ..])
        {
            return "its Help must have at least one line";
        }

        if (game.MinPlayers < 1 || game.MaxPlayers < game.MinPlayers || game.MaxPlayers > MaxPlayers)
        {
            return $"its MinPlayers and MaxPlayers must be in order, from 1 to {MaxPlayers}";
        }

        string? taken = game.DefaultTerms.Select(term => term.Key).FirstOrDefault(IsTablesOwn);
        return taken is null ? null : $"its term `{taken}` is a word that every table has";
    }

    private static bool IsName(string? name) => name is { Length: > 0 and <= MaxNameLength } && name.All(IsNameLetter);

    private static bool IsNameLetter(char letter) =>
        char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-';

    private static bool IsTablesOwn(string key) => key == PlainLine.VersionKey || TableWords.Reserved.Contains(key);
}
