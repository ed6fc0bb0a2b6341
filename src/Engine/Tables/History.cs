using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

[Flags]
internal enum Audience : byte
{
    None = 0,
    Host = 1,
    Players = 2,
    Watchers = 4,
    Public = Players | Watchers,
    Everyone = Host | Public,
}

/// <summary>One reader of a table's lines.</summary>
internal readonly record struct Viewer(Audience Audience, Member? Member = null)
{
    /// <summary>Whether the line at an index of the history is for this reader.</summary>
    public bool Gets(ToldLine line, int index)
    {
        if ((line.Audience & Audience) != 0)
        {
            return true;
        }

        if (Member is null)
        {
            return false;
        }

        bool wasListening = index >= Member.Hears.From && index < Member.Hears.Until;
        return line.Only == Member.Number || (wasListening && (line.Audience & Audience.Players) != 0);
    }
}

/// <summary>A line, and whom it was for: an audience, or the one member with that number.</summary>
internal readonly record struct ToldLine(TableEvent Event, Audience Audience, int Only = 0);

/// <summary>Every line that a table has sent. Live delivery and replay both read it, so they agree.</summary>
internal sealed class History(IArchive? archive)
{
    public Scroll<ToldLine> Lines { get; } = new(ScrollFormats.Lines, archive);

    public int Count => Lines.Count;

    /// <summary>About how many bytes the lines that are in memory take.</summary>
    public long Weight => Lines.HeldLength * TableWeight.BytesPerCharacter;

    /// <summary>
    /// About how many bytes a reader takes that keeps its own view of the game, as a bot or a narrator does.
    /// </summary>
    public long ViewWeight { get; private set; }

    public TableEvent this[int index] => Lines[index].Event;

    public void Tell(Audience audience, TableEvent line) => Add(new ToldLine(line, audience));

    public void Tell(Member member, TableEvent line) => Add(new ToldLine(line, Audience.None, member.Number));

    public bool Reaches(int index, Viewer viewer) => viewer.Gets(Lines[index], index);

    public List<TableEvent> SeenBy(Viewer viewer, int from = 0) => [.. StreamTo(viewer, from)];

    /// <summary>A reader's lines so far. Old ones are read from the archive only as they are asked for.</summary>
    public IEnumerable<TableEvent> StreamTo(Viewer viewer, int from = 0) =>
        Lines.From(from).Where((line, offset) => viewer.Gets(line, from + offset)).Select(line => line.Event);

    private void Add(ToldLine line)
    {
        Lines.Add(line);
        if (line.Event is TableEvent.GameLine)
        {
            ViewWeight += ScrollFormats.Lines.LengthOf(line) * sizeof(char);
        }
    }
}
