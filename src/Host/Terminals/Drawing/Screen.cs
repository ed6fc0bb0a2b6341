using System.Text;
using Fairdice.Protocol;

namespace Fairdice.Host.Terminals.Drawing;

/// <summary>What is known of a person's terminal. It turns passages into rows that fit.</summary>
internal sealed record Screen
{
    public const int Narrowest = 20;
    public const int Widest = 500;

    private const int UsualWidth = 80;

    /// <summary>Null if the terminal has not told.</summary>
    public int? Columns
    {
        get;
        init => field = value is { } columns ? Math.Clamp(columns, Narrowest, Widest) : null;
    }

    public bool HasColour { get; init; }

    /// <summary>Off for screen readers, and for those who want more on the screen.</summary>
    public bool HasPictures { get; init; } = true;

    /// <summary>The last column stays empty, since some terminals wrap as soon as it is filled.</summary>
    public int Width => (Columns ?? UsualWidth) - 1;

    public IEnumerable<string> Render(Passage passage) => passage.Lay(this).Select(row => Paint(row).TrimEnd(' '));

    /// <summary>Nothing that a passage holds can reach the terminal as a control character.</summary>
    public string Paint(IEnumerable<Run> row)
    {
        var painted = new StringBuilder();
        var ink = Ink.Plain;
        foreach (var run in row)
        {
            if (HasColour && run.Ink != ink)
            {
                ink = run.Ink;
                painted.Append(CodeFor(ink));
            }

            painted.Append(WireText.Clean(run.Text).Replace(Run.Glue, ' '));
        }

        return ink == Ink.Plain ? painted.ToString() : painted.Append(CodeFor(Ink.Plain)).ToString();
    }

    // Only ECMA-48's eight colours, which follow the user's own theme.
    private static string CodeFor(Ink ink) =>
        ink switch
        {
            Ink.Faint => "\e[0;2m",
            Ink.Strong => "\e[0;1m",
            Ink.Italic => "\e[0;3m",
            Ink.Command => "\e[0;1;36m",
            Ink.Good => "\e[0;1;32m",
            Ink.Bad => "\e[0;1;31m",
            Ink.Notice => "\e[0;33m",
            Ink.RedTile => "\e[0;97;41m",
            Ink.BlueTile => "\e[0;97;44m",
            Ink.GreenTile => "\e[0;30;42m",
            Ink.YellowTile => "\e[0;30;43m",
            Ink.MagentaTile => "\e[0;97;45m",
            Ink.CyanTile => "\e[0;30;46m",
            _ => "\e[0m",
        };
}
