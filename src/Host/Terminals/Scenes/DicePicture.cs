using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>One die as it lies. One with no plain number of sides, such as a Fate die, has 0.</summary>
internal readonly record struct ShownDie(long Face, int Sides, bool IsDropped = false);

/// <summary>Draws dice in ASCII, so that any terminal shows them.</summary>
internal static class DicePicture
{
    // More would push the result off a small screen.
    private const int MostDrawn = 12;

    private static readonly string[][] Pips =
    [
        ["     ", "  o  ", "_____"],
        ["o    ", "     ", "____o"],
        ["o    ", "  o  ", "____o"],
        ["o   o", "     ", "o___o"],
        ["o   o", "  o  ", "o___o"],
        ["o   o", "o   o", "o___o"],
    ];

    public static IEnumerable<Passage> Of(IReadOnlyList<ShownDie> dice) =>
        dice.Count is 0 or > MostDrawn ? [] : [new Tiles([.. dice.Select(Draw)])];

    private static Tile Draw(ShownDie die)
    {
        bool hasPips = die is { Sides: 6, Face: >= 1 and <= 6 };
        string[] rows = hasPips ? Cube(Pips[die.Face - 1]) : Polyhedron(Decimals.Write(die.Face));
        return die.IsDropped ? new Tile(Ink.Faint, [.. rows.Select(Dotted)]) : new Tile(InkOf(die), rows);
    }

    private static string[] Cube(string[] pips) => [" _____ ", .. pips.Select(row => $"|{row}|")];

    private static string[] Polyhedron(string number)
    {
        string face = number.PadLeft(2);
        string edge = new('_', face.Length);
        return [$"  {edge}  ", $@" /{new string(' ', face.Length)}\ ", $"| {face} |", $@" \{edge}/ "];
    }

    private static string Dotted(string row) =>
        row.Replace('_', '.').Replace('|', ':').Replace('/', '.').Replace('\\', '.');

    private static Ink InkOf(ShownDie die) =>
        die switch
        {
            { Sides: 20, Face: 20 } => Ink.Good,
            { Sides: 20, Face: 1 } => Ink.Bad,
            _ => Ink.Strong,
        };
}
