namespace Fairdice.Host.Terminals.Drawing;

/// <summary>Something to show, before the width of the screen is known.</summary>
internal abstract record Passage
{
    public static Passage Blank { get; } = new Paragraph([]);

    /// <summary>How many letters it has, if that can be very many.</summary>
    public virtual int Length => 0;

    /// <summary>The server's own words. What stands between backticks is something to type.</summary>
    public static Paragraph Say(string text, Ink ink = Ink.Plain) => new(Paragraph.Mark(text, ink));

    /// <summary>Rows that are no wider than the screen.</summary>
    public abstract IEnumerable<IReadOnlyList<Run>> Lay(Screen screen);
}
