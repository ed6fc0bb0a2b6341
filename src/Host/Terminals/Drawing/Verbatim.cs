namespace Fairdice.Host.Terminals.Drawing;

/// <summary>An address or a key. It is left for the terminal to wrap, so that it can be copied in one piece.</summary>
internal sealed record Verbatim(string Text) : Passage
{
    public override IEnumerable<IReadOnlyList<Run>> Lay(Screen screen) =>
        [
            [new Run(Text, Ink.Strong)],
        ];
}
