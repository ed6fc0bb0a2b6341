using System.Text;
using Fairdice.Engine.Rules;

namespace Fairdice.Engine.Story;

/// <summary>
/// Short names for published grammars. A name is given once and never moves, so an invitation that holds one keeps its
/// meaning. Each is a document whose key is the name, whose alias is the grammar's hash, and whose text is both.
/// </summary>
internal static class GrammarNames
{
    public const string DocumentKind = "grammar-name";
    public const string Rule = "1 to 22 of a-z 0-9 - _, starting with a letter or a digit";

    // With a dash and eight digits of a hash after it, it is still shorter than an MD5.
    private const int MaxWishLength = 22;

    public static bool IsValidWish(string wish) =>
        wish.Length is > 0 and <= MaxWishLength
        && char.IsAsciiLetterOrDigit(wish[0])
        && wish.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');

    /// <summary>
    /// Makes a name of a title, such as <c>the-toll-bridge</c>. Null if it has no Latin letter or digit.
    /// </summary>
    public static string? WishFrom(string title)
    {
        var plain = title
            .ToLowerInvariant()
            .Normalize(NormalizationForm.FormD)
            .Where(letter => letter is <= '~' and not '\'');
        string spaced = string.Concat(plain.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : ' '));
        string wish = string.Join('-', spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        return wish.Length == 0 ? null : wish[..Math.Min(wish.Length, MaxWishLength)].TrimEnd('-');
    }

    /// <summary>The wish itself, and then what stands in for it if another grammar has it.</summary>
    public static string[] Candidates(string wish, string hash) => [wish, $"{wish}-{hash[..4]}", $"{wish}-{hash[..8]}"];

    public static string TextOf(string name, string hash) => $"{name} {hash}";

    public static string? FindHash(string name, IDocuments documents) =>
        documents.FindDocument(DocumentKind, name)?.Split(' ')[1];

    /// <summary>The first name that a grammar was given.</summary>
    public static string? FindName(string hash, IDocuments documents) =>
        documents.FindDocument(DocumentKind, hash)?.Split(' ')[0];
}
