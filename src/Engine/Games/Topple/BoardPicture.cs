using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>Draws a board in ASCII, so that any terminal shows it.</summary>
internal static class BoardPicture
{
    public static IReadOnlyList<string> Legend { get; } =
    [
        "A tile shows its team's initial, or a dot if neutral, and its value.",
        "A capital or a star marks a tile that the next hit topples.",
    ];

    public static IEnumerable<string> Of(Board board)
    {
        yield return "  " + string.Concat(Enumerable.Range(0, board.Width).Select(x => $"  {(char)('A' + x)}"));
        foreach (var row in board.Positions.Chunk(board.Width))
        {
            yield return $"{row[0].Y + 1, 2}"
                + string.Concat(row.Select(at => $" {Mark(board, at)}{board.ValueAt(at)}"));
        }
    }

    public static char Mark(Board board, Position at)
    {
        int owner = board.OwnerAt(at);
        if (owner == Teams.Neutral)
        {
            return board.IsFull(at) ? '*' : '.';
        }

        char initial = Teams.NameOf(owner)[0];
        return board.IsFull(at) ? char.ToUpperInvariant(initial) : initial;
    }
}
