using System.Buffers;
using System.Text;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story.Language;

/// <summary>
/// Turns a body's source text into text with <see cref="Marks"/>: escapes, the few tags, <c>_italic_</c> and
/// <c>*bold*</c>.
/// </summary>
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

    private readonly Emphasis _bold = new('*', Marks.BoldOn, Marks.BoldOff);
    private readonly Emphasis _italic = new('_', Marks.ItalicOn, Marks.ItalicOff);

    public static bool IsEscape(ReadOnlySpan<char> text) => text is ['\\', var next, ..] && Escapable.Contains(next);

    public static string Escape(string text) =>
        string.Concat(text.Select(letter => Escapable.Contains(letter) ? $"\\{letter}" : letter.ToString()));

    /// <summary>Resolves escapes and drops control characters, with no formatting.</summary>
    public static string Unescape(string source)
    {
        var text = new StringBuilder(source.Length);
        for (int index = 0; index < source.Length; index++)
        {
            AppendLetter(text, source, ref index);
        }

        return text.ToString();
    }

    public static Item[] Format(IEnumerable<Item> body)
    {
        Item[] items = [.. body];
        if (Array.TrueForAll(items, NeedsNoFormatting))
        {
            return items;
        }

        var markup = new Markup();
        var texts = new StringBuilder?[items.Length];
        for (int index = 0; index < items.Length; index++)
        {
            if (items[index] is Item.Text text)
            {
                // A neighbouring item counts as punctuation, so a sign beside it can open or close.
                char before = index > 0 ? '.' : ' ';
                char after = index < items.Length - 1 ? '.' : ' ';
                texts[index] = markup.Read(text.Content, before, after);
            }
        }

        return [.. items.Select((item, index) => texts[index] is { } text ? new Item.Text(text.ToString()) : item)];
    }

    private static bool NeedsNoFormatting(Item item) =>
        item is not Item.Text text || !text.Content.AsSpan().ContainsAnyExcept(Ordinary);

    /// <summary>Takes the letter at an index, or moves on to the one that it escapes.</summary>
    private static void AppendLetter(StringBuilder text, string source, ref int index)
    {
        if (IsEscape(source.AsSpan(index)))
        {
            index++;
        }

        char letter = source[index];
        if (letter is '\n' or '\t' || !WireText.IsUnsafe(letter))
        {
            text.Append(letter == '\t' ? ' ' : letter);
        }
    }

    private static (string Tag, char Mark)? TagAt(string source, int index)
    {
        if (source[index] != '<')
        {
            return null;
        }

        foreach (var known in Tags)
        {
            if (source.AsSpan(index).StartsWith(known.Tag, StringComparison.OrdinalIgnoreCase))
            {
                return known;
            }
        }

        return null;
    }

    private StringBuilder Read(string source, char beforeAll, char afterAll)
    {
        var text = new StringBuilder(source.Length);
        for (int index = 0; index < source.Length; index++)
        {
            if (TagAt(source, index) is { } known)
            {
                text.Append(known.Mark);
                index += known.Tag.Length - 1;
            }
            else if (source[index] is '*' or '_')
            {
                var emphasis = source[index] == '*' ? _bold : _italic;
                char before = index > 0 ? source[index - 1] : beforeAll;
                char after = index < source.Length - 1 ? source[index + 1] : afterAll;
                emphasis.AppendSign(text, before, after);
            }
            else
            {
                AppendLetter(text, source, ref index);
            }
        }

        return text;
    }

    private sealed class Emphasis(char sign, char on, char off)
    {
        // Emphasis may close in a later item, as in *$name;*, so an opening sign waits here for its partner.
        private (StringBuilder Text, int Index)? _opening;

        public void AppendSign(StringBuilder text, char before, char after)
        {
            bool canClose = !char.IsWhiteSpace(before) && before != sign && !char.IsLetterOrDigit(after);
            if (canClose && _opening is { } opening)
            {
                opening.Text[opening.Index] = on;
                text.Append(off);
                _opening = null;
                return;
            }

            bool canOpen = !char.IsLetterOrDigit(before) && !char.IsWhiteSpace(after) && after != sign;
            if (canOpen)
            {
                _opening = (text, text.Length);
            }

            text.Append(sign);
        }
    }
}
