using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>Draws a board in ASCII, so that any terminal shows it.</summary>
internal static class BoardPicture
{
    public const string Legend = "A tile shows its team's initial (a dot if neutral) and its value. A capital topples at the next hit.";

    public static IEnumerable<string> Of(Board board)
    {
        yield return "  " + string.Concat(Enumerable.Range(0, board.Width).Select(x => $"  {(char)('A' + x)}"));
        foreach (var row in board.Positions.Chunk(board.Width))
        {
            yield return $"{row[0].Y + 1,2}" + string.Concat(row.Select(at => $" {Mark(board, at)}{board.ValueAt(at)}"));
        }
    }

    private static char Mark(Board board, Position at)
    {
        char initial = board.OwnerAt(at) == Teams.Neutral ? '.' : Teams.NameOf(board.OwnerAt(at))[0];
        return board.IsFull(at) ? char.ToUpperInvariant(initial) : initial;
    }
}
