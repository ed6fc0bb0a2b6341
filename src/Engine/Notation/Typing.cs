using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Protocol;

namespace Fairdice.Engine.Notation;

/// <summary>
/// Undoes what keyboards and pasting do to text. The tables are spelled out, since Unicode's own change with its
/// version, and every client must arrive at the same canonical form.
/// </summary>
internal static partial class Typing
{
    /// <summary>Leaves single plain spaces between words, and nothing that cannot be seen.</summary>
    public static string Tidy(string typed)
    {
        string wellFormed = Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(typed));
        string visible = WireText.Clean(Invisible().Replace(Space().Replace(wellFormed, " "), ""));
        return string.Join(' ', visible.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>Drops the command that another dice bot wants, such as <c>/roll</c>.</summary>
    public static string WithoutCommand(string tidy) => tidy[Command().Match(Fold(tidy)).Length..];

    public static string Fold(string text) => string.Concat(text.Select(Fold));

    /// <summary>The lower-case ASCII that a character stands for in notation, or the character itself.</summary>
    public static char Fold(char letter) =>
        letter switch
        {
            >= 'A' and <= 'Z' => (char)(letter - 'A' + 'a'),
            >= '！' and <= '～' => Fold((char)(letter - '！' + '!')),
            >= '\u0660' and <= '\u0669' => (char)(letter - '\u0660' + '0'),
            >= '\u06F0' and <= '\u06F9' => (char)(letter - '\u06F0' + '0'),
            >= '\u0966' and <= '\u096F' => (char)(letter - '\u0966' + '0'),
            (>= '\u2010' and <= '\u2015') or '−' or '➖' or 'ー' => '-',
            '➕' => '+',
            '×' or '✕' or '✖' or '∗' or '·' or '⋅' => '*',
            '÷' or '∕' or '➗' => '/',
            '、' or '\u060C' => ',',
            '。' => '.',
            'д' or 'Д' => 'd',
            _ => letter,
        };

    [GeneratedRegex(@"[\t-\r\u0085\u00A0\u1680\u2000-\u200A\u2028\u2029\u202F\u205F\u3000]")]
    private static partial Regex Space();

    // Not the joiners, which emoji and Persian need.
    [GeneratedRegex(@"[\u00AD\u061C\u200B\u200E\u200F\u2060\uFEFF]")]
    private static partial Regex Invisible();

    [GeneratedRegex("^(?:[/!.]?roll|[/!.]r)(?: |$)")]
    private static partial Regex Command();
}
