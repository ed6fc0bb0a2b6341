namespace Fairdice.Host.Terminals.Drawing;

/// <summary>
/// A player's own words. Every row of them starts with a bar, and no row of the server's does, so they cannot pass for
/// a roll or a verdict however they are padded.
/// </summary>
/// <param name="Speaker">Who said them, or null for a note that belongs to the row above.</param>
/// <param name="Words">As they came.</param>
internal sealed record Quotation(string? Speaker, string Words) : Passage
{
    // A terminal that wraps a row by itself puts no bar there, so one of unknown width is taken to be narrow.
    private const int ColumnsIfUnknown = 40;

    private static readonly Run FirstBar = new("| ", Ink.Notice);
    private static readonly Run NextBar = new("|   ", Ink.Notice);

    public override IEnumerable<IReadOnlyList<Run>> Lay(Screen screen)
    {
        string words = string.Join(' ', Words.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        var paragraph = new Paragraph(Speaker is null ? [words] : [new Run($"{Speaker}: ", Ink.Notice), words])
        {
            Lead = Speaker is null ? NextBar : FirstBar,
            Hang = NextBar,
            IsForeign = true,
        };
        return paragraph.Lay(screen with { Columns = screen.Columns ?? ColumnsIfUnknown });
    }
}
