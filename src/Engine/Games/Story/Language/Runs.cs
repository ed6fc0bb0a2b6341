using System.Buffers;

namespace Fairdice.Engine.Story.Language;

/// <summary>Measures the language's runs of characters. Each gives the length of the run at the start of the text.</summary>
internal static class Runs
{
    private static readonly SearchValues<char> NameLetters = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"
    );
    private static readonly SearchValues<char> Special = SearchValues.Create(@"#[]{}|=@$\");

    public static int Name(ReadOnlySpan<char> text) =>
        text is [>= '0' and <= '9', ..] ? 0 : OrAll(text.IndexOfAnyExcept(NameLetters), text);

    public static int Digits(ReadOnlySpan<char> text) => OrAll(text.IndexOfAnyExceptInRange('0', '9'), text);

    public static int Unsigned(ReadOnlySpan<char> text)
    {
        int whole = Digits(text);
        int fraction = text[whole..] is ['.', .. var rest] ? Digits(rest) : 0;
        return fraction > 0 ? whole + 1 + fraction
            : whole > 0 && text[whole..] is ['%', ..] ? whole + 1
            : whole;
    }

    public static int Text(ReadOnlySpan<char> text)
    {
        int length = 0;
        while (true)
        {
            length += OrAll(text[length..].IndexOfAny(Special), text[length..]);
            var rest = text[length..];
            if (rest is not (['\\', ..] or ['=', not '>', ..] or ['='] or ['$', ..]) || StartsVariable(rest))
            {
                return length;
            }

            length += Markup.IsEscape(rest) ? 2 : 1;
        }
    }

    /// <summary>An option that is nothing but text. A quote or a slash could start a weight or a comment that goes on past the bar.</summary>
    public static int BareOption(ReadOnlySpan<char> text) =>
        Text(text) is var length && text[length..] is ['|' or '}', ..] && !text[..length].ContainsAny('"', '\'', '/')
            ? length
            : 0;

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

    /// <summary>Blanks and comments. A comment with no end is not one, and <paramref name="searched"/> says how far that was checked.</summary>
    public static int Space(ReadOnlySpan<char> text, bool withinLine, out int searched)
    {
        var rest = text;
        searched = 0;
        while (true)
        {
            if (
                rest is [var first, ..]
                && (char.IsWhiteSpace(first) || first is '\uFEFF' or '\u200B' or '\u001A')
                && !(withinLine && first == '\n')
            )
            {
                rest = rest[1..];
            }
            else if (rest is ['/', '/', ..])
            {
                rest = rest[OrAll(rest.IndexOf('\n'), rest)..];
            }
            else if (
                rest is ['/', '*', .. var inside]
                && inside.IndexOf("*/") is var end
                && (searched = OrAll(end, inside)) == end
                && !(withinLine && inside[..end].Contains('\n'))
            )
            {
                rest = inside[(end + 2)..];
            }
            else
            {
                return text.Length - rest.Length;
            }
        }
    }

    private static bool StartsVariable(ReadOnlySpan<char> text)
    {
        var rest =
            text is ['$', '#' or '+' or '-', ..] ? text[2..]
            : text is ['$', ..] ? text[1..]
            : [];
        return rest is ['{', .. var inside]
            ? Name(inside) is > 0 and var length && inside[length..] is ['}', ..]
            : Name(rest) > 0;
    }

    private static int OrAll(int index, ReadOnlySpan<char> text) => index < 0 ? text.Length : index;
}
