namespace Fairdice.Host.Terminals.Drawing;

/// <summary>A small picture, such as a die or a card, whose rows are equally wide.</summary>
internal sealed record Tile(Ink Ink, params string[] Rows)
{
    public int Width => Rows[0].Length;
}

/// <summary>Pictures of one height side by side, in as many bands as they need.</summary>
internal sealed record Tiles(IReadOnlyList<Tile> All) : Passage
{
    // No row of a picture starts in the first column, where a bar means a player's words.
    private const string Margin = " ";

    /// <summary>What stands in for them where pictures are off.</summary>
    public Passage? InWords { get; init; }

    public override IEnumerable<IReadOnlyList<Run>> Lay(Screen screen)
    {
        if (!screen.HasPictures)
        {
            return InWords?.Lay(screen) ?? [];
        }

        int room = screen.Width - Margin.Length;
        int packed = All.Sum(tile => tile.Width);
        bool fitsOnlyPacked = packed <= room && packed + All.Count - 1 > room;
        string gap = fitsOnlyPacked ? "" : " ";
        return Bands(room, gap.Length).SelectMany(band => RowsOf(band, gap));
    }

    private static IEnumerable<IReadOnlyList<Run>> RowsOf(List<Tile> band, string gap)
    {
        for (int row = 0; row < band[0].Rows.Length; row++)
        {
            yield return [Margin, .. band.Select(tile => new Run(tile.Rows[row] + gap, tile.Ink))];
        }
    }

    private List<List<Tile>> Bands(int room, int gap)
    {
        var bands = new List<List<Tile>>();
        int left = 0;
        foreach (var tile in All)
        {
            if (tile.Width > left)
            {
                bands.Add([]);
                left = room;
            }

            bands[^1].Add(tile);
            left -= tile.Width + gap;
        }

        return bands;
    }
}
