using System.Buffers;
using System.Text;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story.Language;

/// <summary>Turns a body's source text into text with <see cref="Marks"/>: escapes, the few tags, <c>_italic_</c> and <c>*bold*</c>.</summary>
internal sealed class Markup
{
    private static readonly SearchValues<char> Escapable = SearchValues.Create(@"#[]{}|=@$\_*<");

    private static readonly SearchValues<char> Ordinary = SearchValues.Create([
        .. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (char)code).Except(@"\_*<"),
        '\n',
    ]);

    private static readonly (string Tag, char Mark)[] Tags =
    [
        .. Marks.Tags,
        ("</p>", Marks.Paragraph),
        ("<p/>", Marks.Paragraph),
        ("<br>", '\n'),
        ("<br/>", '\n'),
        ("<br />", '\n'),
    ];

    // Emphasis may close in a later item, as in *$name;*, so each opening sign waits here for its partner.
    private (StringBuilder Text, int Index)? _bold;
    private (StringBuilder Text, int Index)? _italic;

    public static bool IsEscape(ReadOnlySpan<char> text) => text is ['\\', var next, ..] && Escapable.Contains(next);

    public static string Escape(string text) =>
        string.Concat(text.Select(letter => Escapable.Contains(letter) ? $"\\{letter}" : letter.ToString()));

    /// <summary>Resolves escapes and drops control characters, with no formatting.</summary>
    public static string Unescape(string source)
    {
        var text = new StringBuilder(source.Length);
        for (int index = 0; index < source.Length; index++)
        {
            AppendLetter(text, source[IsEscape(source.AsSpan(index)) ? ++index : index]);
        }

        return text.ToString();
    }

    public static Item[] Format(IEnumerable<Item> body)
    {
        Item[] items = [.. body];
        if (
            Array.TrueForAll(items, item =>
                item is not Item.Text text || !text.Content.AsSpan().ContainsAnyExcept(Ordinary)
            )
        )
        {
            return items;
        }

        var markup = new Markup();
        var texts = new StringBuilder?[items.Length];
        for (int index = 0; index < items.Length; index++)
        {
            texts[index] = items[index] is Item.Text text
                ? markup.Read(text.Content, index > 0, index < items.Length - 1)
                : null;
        }

        return [.. items.Select((item, index) => texts[index] is { } text ? new Item.Text(text.ToString()) : item)];
    }

    private static void AppendLetter(StringBuilder text, char letter)
    {
        if (letter is '\n' or '\t' || !WireText.IsUnsafe(letter))
        {
            text.Append(letter == '\t' ? ' ' : letter);
        }
    }

    private static (string Tag, char Mark)? TagAt(string source, int index)
    {
        foreach (var known in source[index] == '<' ? Tags : [])
        {
            if (source.AsSpan(index).StartsWith(known.Tag, StringComparison.OrdinalIgnoreCase))
            {
                return known;
            }
        }

        return null;
    }

    private static void Emphasize(
        StringBuilder text,
        ref (StringBuilder Text, int Index)? opening,
        (char Sign, char On, char Off) kind,
        char before,
        char after
    )
    {
        if (opening is { } open && !char.IsWhiteSpace(before) && before != kind.Sign && !char.IsLetterOrDigit(after))
        {
            open.Text[open.Index] = kind.On;
            text.Append(kind.Off);
            opening = null;
            return;
        }

        opening =
            !char.IsLetterOrDigit(before) && !char.IsWhiteSpace(after) && after != kind.Sign
                ? (text, text.Length)
                : opening;
        text.Append(kind.Sign);
    }

    private StringBuilder Read(string source, bool followsItem, bool precedesItem)
    {
        var text = new StringBuilder(source.Length);
        for (int index = 0; index < source.Length; index++)
        {
            // A neighbouring item counts as punctuation, so a sign beside it can open or close.
            char before =
                index > 0 ? source[index - 1]
                : followsItem ? '.'
                : ' ';
            char after =
                index < source.Length - 1 ? source[index + 1]
                : precedesItem ? '.'
                : ' ';
            if (TagAt(source, index) is { } known)
            {
                text.Append(known.Mark);
                index += known.Tag.Length - 1;
            }
            else if (source[index] == '*')
            {
                Emphasize(text, ref _bold, ('*', Marks.BoldOn, Marks.BoldOff), before, after);
            }
            else if (source[index] == '_')
            {
                Emphasize(text, ref _italic, ('_', Marks.ItalicOn, Marks.ItalicOff), before, after);
            }
            else
            {
                AppendLetter(text, source[IsEscape(source.AsSpan(index)) ? ++index : index]);
            }
        }

        return text;
    }
}
