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
internal readonly record struct Viewer(Audience Audience, Member? Member = null);

/// <summary>Every line that a table has sent, with whom it was for. Live delivery and replay both read it, so they agree.</summary>
internal sealed class History
{
    private readonly List<(TableEvent Event, Audience Audience, Member? Only)> _lines = [];

    public int Count => _lines.Count;

    public TableEvent this[int index] => _lines[index].Event;

    public void Tell(Audience audience, TableEvent line) => _lines.Add((line, audience, null));

    public void Tell(Member member, TableEvent line) => _lines.Add((line, Audience.None, member));

    public bool Reaches(int index, Viewer viewer)
    {
        var (_, audience, only) = _lines[index];
        return (audience & viewer.Audience) != 0
            || (
                viewer.Member is { } member
                && (
                    only == member
                    || ((audience & Audience.Players) != 0 && index >= member.Hears.From && index < member.Hears.Until)
                )
            );
    }

    public List<TableEvent> SeenBy(Viewer viewer, int from = 0)
    {
        var seen = new List<TableEvent>();
        for (int index = from; index < _lines.Count; index++)
        {
            if (Reaches(index, viewer))
            {
                seen.Add(this[index]);
            }
        }

        return seen;
    }
}
