using System.Text;

namespace Fairdice.Protocol;

/// <summary>Keeps people's text from acting as anything but text on a line or a terminal.</summary>
internal static class WireText
{
    public const int MaxLineBytes = 4096;

    // 2,880 bytes make 3,840 Base64 digits, which leaves room on a line for the envelope and the verb.
    internal const int PartBytes = 2880;

    /// <summary>
    /// Control characters, Unicode line breaks, and the overrides that make a terminal reorder what it shows.
    /// </summary>
    public static bool IsUnsafe(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    /// <summary>Drops unsafe characters; a tab or a line break becomes a space.</summary>
    public static string Clean(string text)
    {
        if (IsPrintableAscii(text) || !text.Any(IsUnsafe))
        {
            return text;
        }

        var spaced = text.Select(letter => letter is '\t' or '\n' ? ' ' : letter);
        return string.Concat(spaced.Where(letter => !IsUnsafe(letter)));
    }

    /// <summary>Whether text would come through framing unchanged.</summary>
    public static bool IsClean(string text)
    {
        if (text is [' ', ..] or [.., ' '])
        {
            return false;
        }

        return IsPrintableAscii(text) || (!text.Any(IsUnsafe) && SurvivesUtf8(text));
    }

    /// <summary>The protocol's one escape: a line break is <c>\n</c> and a backslash is doubled.</summary>
    public static string Escape(string text) =>
        Clean(text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\n", @"\n", StringComparison.Ordinal));

    public static string Unescape(string text)
    {
        var plain = new StringBuilder(text.Length);
        for (int index = 0; index < text.Length; index++)
        {
            bool isEscape = text.AsSpan(index) is ['\\', 'n' or '\\', ..];
            if (isEscape)
            {
                index++;
            }

            plain.Append(isEscape && text[index] == 'n' ? '\n' : text[index]);
        }

        return plain.ToString();
    }

    /// <summary>A short, safe excerpt for an error message.</summary>
    public static string Excerpt(string text, int most = 32)
    {
        if (text.Length <= most)
        {
            return Clean(text);
        }

        int cut = char.IsHighSurrogate(text[most - 1]) ? most - 1 : most;
        return Clean($"{text[..cut]}...");
    }

    /// <summary>Cuts a document into Base64 parts that each fit a line and decode alone.</summary>
    public static IEnumerable<string> Base64Parts(byte[] document)
    {
        for (int start = 0; start < document.Length; start += PartBytes)
        {
            yield return Convert.ToBase64String(document, start, Math.Min(PartBytes, document.Length - start));
        }
    }

    /// <summary>Joins a verb to arguments that may be missing.</summary>
    public static string Words(string head, string? tail) => string.IsNullOrEmpty(tail) ? head : $"{head} {tail}";

    private static bool IsPrintableAscii(string text) => !text.AsSpan().ContainsAnyExceptInRange(' ', '~');

    // Half of a surrogate pair does not.
    private static bool SurvivesUtf8(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) == text;
}
