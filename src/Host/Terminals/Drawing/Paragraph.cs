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

    public override int Length => Runs.Sum(run => run.Text.Length);

    // A story can be one paragraph of a million letters, so no more than a row of glyphs is held at a time.
    public override IEnumerable<IReadOnlyList<Run>> Lay(Screen screen)
    {
        int width = Math.Min(screen.Width, LongestRow);
        var waiting = new List<Glyph>();
        var lead = Lead;
        int room = width - Cells.Of(lead.Text);
        bool isFirstRow = true;
        foreach (var glyph in Runs.SelectMany(GlyphsOf))
        {
            if (waiting.Count == 0 && glyph.IsSpace && !isFirstRow)
            {
                continue;
            }

            waiting.Add(glyph);
            room -= glyph.Width;
            while (room < 0 && waiting.Count > 0)
            {
                int end = EndOfRow(waiting, width - Cells.Of(lead.Text));
                yield return Row(lead, waiting.Take(end));
                waiting = [.. waiting.Skip(end).SkipWhile(next => next.IsSpace)];
                lead = Hang;
                room = width - Cells.Of(lead.Text) - waiting.Sum(next => next.Width);
                isFirstRow = false;
            }
        }

        if (waiting.Count > 0 || isFirstRow)
        {
            yield return Row(lead, waiting);
        }
    }

    private static List<Run> Row(Run lead, IEnumerable<Glyph> glyphs) => [lead, .. glyphs.Select(glyph => glyph.Run)];

    private static Run Command(string text) =>
        text.Length <= LongestUnbrokenCommand ? Run.Unbroken(text, Ink.Command) : new Run(text, Ink.Command);

    private static int EndOfRow(List<Glyph> glyphs, int room)
    {
        int lastBreak = 0;
        for (int index = 0; index < glyphs.Count; index++)
        {
            if (index > 0 && MayBreakBetween(glyphs[index - 1], glyphs[index]))
            {
                lastBreak = index;
            }

            room -= glyphs[index].Width;
            if (room < 0)
            {
                // A word that is longer than a row is cut where the row ends.
                return lastBreak > 0 ? lastBreak : Math.Max(index, 1);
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
