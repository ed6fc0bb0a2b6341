using Fairdice.Protocol;

namespace Fairdice.Host.Terminals.Drawing;

/// <summary>Text that is wrapped between words, or between the letters of a script that has no spaces.</summary>
internal sealed record Paragraph(IReadOnlyList<Run> Runs) : Passage
{
    // Wider than this, the eye loses its row.
    private const int LongestRow = 100;
    private const int LongestUnbrokenCommand = 30;
    private const string NeverFirst = "、。，．！？：；）」』】ー…";
    private const string NeverLast = "（「『【";

    /// <summary>What the first row starts with.</summary>
    public Run Lead { get; init; } = "";

    /// <summary>What every other row starts with.</summary>
    public Run Hang { get; init; } = "";

    /// <summary>Someone else wrote the text, and may have chosen letters that are wider than they seem.</summary>
    public bool IsForeign { get; init; }

    public static List<Run> Mark(string text, Ink ink) =>
        [.. text.Split('`').Select((part, index) => index % 2 == 0 ? new Run(part, ink) : Command($"`{part}`"))];

    public override IEnumerable<IReadOnlyList<Run>> Lay(Screen screen)
    {
        var glyphs = Runs.SelectMany(GlyphsOf).ToList();
        var lead = Lead;
        int start = 0;
        do
        {
            int room = Math.Min(screen.Width, LongestRow) - Cells.Of(lead.Text);
            int end = EndOfRow(glyphs, start, room);
            yield return [lead, .. glyphs[start..end].Select(glyph => glyph.Run)];
            lead = Hang;
            start = end;
            while (start < glyphs.Count && glyphs[start].IsSpace)
            {
                start++;
            }
        } while (start < glyphs.Count);
    }

    private static Run Command(string text) =>
        text.Length <= LongestUnbrokenCommand ? Run.Unbroken(text, Ink.Command) : new Run(text, Ink.Command);

    private static int EndOfRow(List<Glyph> glyphs, int start, int room)
    {
        int lastBreak = start;
        for (int index = start; index < glyphs.Count; index++)
        {
            if (index > start && MayBreakBetween(glyphs[index - 1], glyphs[index]))
            {
                lastBreak = index;
            }

            room -= glyphs[index].Width;
            if (room < 0)
            {
                // A word that is longer than a row is cut where the row ends.
                return lastBreak > start ? lastBreak : Math.Max(index, start + 1);
            }
        }

        return glyphs.Count;
    }

    private static bool MayBreakBetween(Glyph left, Glyph right)
    {
        if (left.IsSpace || right.IsSpace)
        {
            return !left.IsSpace;
        }

        bool clings =
            NeverFirst.Contains(right.Run.Text, StringComparison.Ordinal)
            || NeverLast.Contains(left.Run.Text, StringComparison.Ordinal);
        return (left.IsWide || right.IsWide) && !clings;
    }

    private IEnumerable<Glyph> GlyphsOf(Run run) =>
        Cells
            .Glyphs(WireText.Clean(run.Text))
            .Select(glyph => new Glyph(new Run(glyph, run.Ink), IsForeign ? Cells.AtMost(glyph) : Cells.Of(glyph)));

    private readonly record struct Glyph(Run Run, int Width)
    {
        public bool IsSpace => Run.Text == " ";

        public bool IsWide => Cells.Of(Run.Text) > 1;
    }
}
