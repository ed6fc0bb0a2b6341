using System.Text;

namespace Fairdice.Protocol.Story;

/// <summary>
/// Formatting within a story's text, as control characters. Nothing that an author or a player wrote holds any,
/// so text can be joined freely and never turns into formatting.
/// </summary>
internal static class Marks
{
    public const char BoldOn = '\u0001';
    public const char BoldOff = '\u0002';
    public const char ItalicOn = '\u0003';
    public const char ItalicOff = '\u0004';
    public const char HeadingOn = '\u0005';
    public const char HeadingOff = '\u0006';
    public const char Paragraph = '\u0007';
    public const char Commit = '\u0008';

    /// <summary>Stands on both sides of a slot's number.</summary>
    public const char Slot = '\u000E';

    /// <summary>The tags that grammars and the wire share.</summary>
    public static IReadOnlyList<(string Tag, char Mark)> Tags { get; } =
    [
        ("<b>", BoldOn),
        ("</b>", BoldOff),
        ("<i>", ItalicOn),
        ("</i>", ItalicOff),
        ("<h1>", HeadingOn),
        ("</h1>", HeadingOff),
        ("<p>", Paragraph),
    ];

    /// <summary>Drops all formatting, and keeps line breaks.</summary>
    public static string Strip(string marked) =>
        string.Concat(
            marked
                .Replace(Paragraph.ToString(), "\n\n", StringComparison.Ordinal)
                .Where(letter => letter == '\n' || !WireText.IsUnsafe(letter))
        );

    /// <summary>Plain text on one line with single spaces, cut to at most so many characters.</summary>
    public static string OneLine(string marked, int most)
    {
        var line = new StringBuilder();
        foreach (char letter in marked.TakeWhile(_ => line.Length <= most + 1))
        {
            if (letter is ' ' or '\n' or Paragraph or HeadingOn or HeadingOff)
            {
                line.Append(line.Length == 0 || line[^1] == ' ' ? "" : " ");
            }
            else if (!WireText.IsUnsafe(letter) && letter != '\uFEFF')
            {
                line.Append(letter);
            }
        }

        string text = line.ToString().Trim();
        return text.Length <= most ? text : WireText.Excerpt(text, most - "...".Length);
    }
}
