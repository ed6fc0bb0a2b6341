using Fairdice.Engine.Topple;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>A topple board in its teams' colours, with tiles as wide as the screen allows.</summary>
internal sealed record ToppleBoard(Board Board, Position? LastHit) : Passage
{
    private const int Margin = 3;
    private const int RoomyTile = 4;
    private const int NarrowestTile = 2;

    public static Ink InkOf(int team) => Teams.Plays(team) ? Ink.RedTile + team : Ink.Plain;

    public override IEnumerable<IReadOnlyList<Run>> Lay(Screen screen)
    {
        int room = screen.Width - Margin;
        int tileWidth = Math.Clamp(room / Board.Width, NarrowestTile, RoomyTile);

        // A board that is too wide even so comes in strips.
        foreach (int[] columns in Enumerable.Range(0, Board.Width).Chunk(room / tileWidth))
        {
            var letters = columns.Select(x => new Run(Heading((char)('A' + x), tileWidth), Ink.Faint));
            yield return [new string(' ', Margin), .. letters];
            for (int y = 0; y < Board.Height; y++)
            {
                yield return [new Run($"{y + 1, 2} ", Ink.Faint), .. columns.Select(x => Draw(new(x, y), tileWidth))];
            }
        }
    }

    private static string Heading(char letter, int width) =>
        $"{letter}".PadLeft(width == RoomyTile ? 3 : 2).PadRight(width);

    private Run Draw(Position at, int width)
    {
        int owner = Board.OwnerAt(at);
        string tile = $"{(owner == Teams.Neutral ? '.' : Teams.NameOf(owner)[0])}{Board.ValueAt(at)}";
        string full = Board.IsFull(at) ? "!" : " ";
        string text = width switch
        {
            RoomyTile => $"{(at == LastHit ? ">" : " ")}{tile}{full}",
            NarrowestTile => $"{BoardPicture.Mark(Board, at)}{Board.ValueAt(at)}",
            _ => $"{tile}{full}",
        };
        return new Run(text, InkOf(owner));
    }
}
