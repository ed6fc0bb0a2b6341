using System.Globalization;
using System.Text;
using Wcwidth;

namespace Fairdice.Host.Terminals.Drawing;

/// <summary>How many columns text takes on a terminal.</summary>
internal static class Cells
{
    // Enough for any script's marks and the longest emoji. More would only pile up over the rows above.
    private const int LongestGlyph = 16;

    public static int Of(string text) =>
        Ascii.IsValid(text) ? text.Length : text.EnumerateRunes().Sum(letter => Math.Max(0, WidthOf(letter)));

    public static int Of(IEnumerable<Run> row) => row.Sum(run => Of(run.Text));

    /// <summary>Terminals agree on letters, but not on symbols, marks and joiners, so those count as wide.</summary>
    public static int AtMost(string text) =>
        text.EnumerateRunes().Sum(letter => letter.IsAscii || Rune.IsLetter(letter) ? Math.Max(1, WidthOf(letter)) : 2);

    /// <summary>Cuts text into what a reader sees as single characters.</summary>
    public static IEnumerable<string> Glyphs(string text)
    {
        for (int start = 0; start < text.Length; )
        {
            int length = StringInfo.GetNextTextElementLength(text, start);
            bool isPiledUp = length > LongestGlyph;
            yield return text.Substring(start, isPiledUp ? Rune.GetRuneAt(text, start).Utf16SequenceLength : length);
            start += length;
        }
    }

    private static int WidthOf(Rune letter) => letter.IsAscii ? 1 : UnicodeCalculator.GetWidth(letter.Value);
}
