namespace Fairdice.Host.Terminals.Drawing;

/// <summary>A line of help: what to type, and beside it what that does.</summary>
internal sealed record Entry(string Command, string Meaning) : Passage
{
    private const string Indent = "  ";
    private const int Column = 20;
    private const int NarrowestSideBySide = 44;

    public override IEnumerable<IReadOnlyList<Run>> Lay(Screen screen)
    {
        bool hasRoom = screen.Width >= NarrowestSideBySide;
        string margin = new(' ', hasRoom ? Column : 2 * Indent.Length);
        var meaning = (Say(Meaning) with { Lead = margin, Hang = margin }).Lay(screen).ToList();
        int gap = Column - Indent.Length - Cells.Of(Command);
        if (hasRoom && gap > 0)
        {
            meaning[0] = [Indent, new Run(Command, Ink.Command), new string(' ', gap), .. meaning[0].Skip(1)];
            return meaning;
        }

        var command = new Paragraph([new Run(Command, Ink.Command)]) { Lead = Indent, Hang = Indent };
        return [.. command.Lay(screen), .. meaning];
    }
}
