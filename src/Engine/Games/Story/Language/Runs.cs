using System.Buffers;

namespace Fairdice.Engine.Story.Language;

/// <summary>
/// Measures the language's runs of characters. Each gives the length of the run at the start of the text.
/// </summary>
internal static class Runs
{
    private static readonly SearchValues<char> NameLetters = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"
    );
    private static readonly SearchValues<char> Special = SearchValues.Create(@"#[]{}|=@$\");

    public static int AsciiName(ReadOnlySpan<char> text) =>
        text is [>= '0' and <= '9', ..] ? 0 : OrAll(text.IndexOfAnyExcept(NameLetters), text);

    public static int Digits(ReadOnlySpan<char> text) => OrAll(text.IndexOfAnyExceptInRange('0', '9'), text);

    public static int Unsigned(ReadOnlySpan<char> text)
    {
        int whole = Digits(text);
        int fraction = text[whole..] is ['.', .. var rest] ? Digits(rest) : 0;
        if (fraction > 0)
        {
            return whole + 1 + fraction;
        }

        bool isPercentage = whole > 0 && text[whole..] is ['%', ..];
        return isPercentage ? whole + 1 : whole;
    }

    public static int Text(ReadOnlySpan<char> text, Syntax syntax)
    {
        int length = 0;
        while (true)
        {
            length += OrAll(text[length..].IndexOfAny(Special), text[length..]);
            var rest = text[length..];
            if (!IsSignAsText(rest, syntax))
            {
                return length;
            }

            length += Markup.IsEscape(rest) ? 2 : 1;
        }
    }

    /// <summary>
    /// An option that is nothing but text. A quote or a slash could start a weight or a comment that goes on past the
    /// bar.
    /// </summary>
    public static int BareOption(ReadOnlySpan<char> text, Syntax syntax)
    {
        int length = Text(text, syntax);
        bool isWholeOption = text[length..] is ['|' or '}', ..];
        return isWholeOption && !text[..length].ContainsAny('"', '\'', '/') ? length : 0;
    }

    /// <summary>What stands between a string's quotes, or all the rest if it has no end.</summary>
    public static int Quoted(ReadOnlySpan<char> text, char quote)
    {
        int length = 0;
        while (length < text.Length && text[length] != quote)
        {
            length += text[length..] is ['\\', _, ..] ? 2 : 1;
        }

        return length;
    }

    /// <summary>
    /// Blanks and comments. A comment with no end is not one, and <paramref name="searched"/> says how far that was
    /// checked.
    /// </summary>
    public static int Space(ReadOnlySpan<char> text, bool withinLine, out int searched)
    {
        var rest = text;
        searched = 0;
        while (true)
        {
            int length = rest switch
            {
                ['\n', ..] when withinLine => 0,
                [var first, ..] when IsBlank(first) => 1,
                ['/', '/', ..] => OrAll(rest.IndexOf('\n'), rest),
                ['/', '*', ..] => BlockComment(rest, withinLine, out searched),
                _ => 0,
            };
            if (length == 0)
            {
                return text.Length - rest.Length;
            }

            rest = rest[length..];
        }
    }

    private static bool IsBlank(char letter) => char.IsWhiteSpace(letter) || letter is '\uFEFF' or '\u200B' or '\u001A';

    private static int BlockComment(ReadOnlySpan<char> text, bool withinLine, out int searched)
    {
        var inside = text["/*".Length..];
        int end = inside.IndexOf("*/");
        searched = OrAll(end, inside);
        bool isComment = end >= 0 && !(withinLine && inside[..end].Contains('\n'));
        return isComment ? end + "/**/".Length : 0;
    }

    /// <summary>Whether the special sign at the start means nothing here, or only escapes another.</summary>
    private static bool IsSignAsText(ReadOnlySpan<char> text, Syntax syntax) =>
        text switch
        {
            ['\\', ..] or ['='] or ['=', not '>', ..] => true,
            ['$', '#' or '+' or '-', .. var rest] => !StartsVariableName(rest, syntax),
            ['$', .. var rest] => !StartsVariableName(rest, syntax),
            _ => false,
        };

    private static bool StartsVariableName(ReadOnlySpan<char> text, Syntax syntax)
    {
        if (text is not ['{', .. var inside])
        {
            return syntax.Name(text) > 0;
        }

        int length = syntax.Name(inside);
        return length > 0 && inside[length..] is ['}', ..];
    }

    private static int OrAll(int index, ReadOnlySpan<char> text) => index < 0 ? text.Length : index;
}
