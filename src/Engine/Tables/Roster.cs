using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>Who is, or was, at a table, and in which seat.</summary>
internal sealed class Roster(History history)
{
    private readonly Dictionary<string, Member> _latest = new(Names.Comparer);
    private readonly List<Member> _present = [];
    private readonly List<Member> _seated = [];
    private List<string>? _forgotten;
    private int _added;

    /// <summary>From seat 1. Once the table has started, a player who leaves stays in this list.</summary>
    public IReadOnlyList<Member> Seated => _seated;

    /// <summary>Everyone who is not gone, in the order in which they asked.</summary>
    public IReadOnlyList<Member> Present => _present;

    public IEnumerable<Member> Everyone => _latest.Values;

    /// <summary>How many <see cref="Everyone"/> are.</summary>
    public int Count => _latest.Count;

    public Member? Find(string name) => _latest.GetValueOrDefault(name);

    public Member? FindPresent(string name) => Find(name) is { IsGone: false } member ? member : null;

    public Member Add(string name, JoinMode mode)
    {
        var member = new Member(++_added, name, mode);
        _latest[name] = member;
        _present.Add(member);
        return member;
    }

    public void Seat(Member member)
    {
        _seated.Add(member);
        member.Standing = Standing.Seated;
        member.Seat = _seated.Count;
        history.Tell(member, new TableEvent.Id(member.Seat));
    }

    /// <summary>Closes the gap that a player leaves, and tells those who move.</summary>
    public void FreeSeat(Member member)
    {
        _seated.RemoveAt(member.Seat - 1);
        foreach (var moved in _seated.Skip(member.Seat - 1))
        {
            moved.Seat--;
            history.Tell(moved, new TableEvent.Id(moved.Seat));
        }

        member.Seat = 0;
    }

    /// <summary>Sends a member's last line.</summary>
    public void Dismiss(Member member, TableEvent farewell)
    {
        history.Tell(member, farewell);
        member.Hears = member.Standing == Standing.Asking ? default : (member.Hears.From, history.Count);
        member.Standing = Standing.Gone;
        _present.Remove(member);
    }

    /// <summary>Drops every trace of a member who has been dismissed, at a table that keeps no past.</summary>
    public void Forget(string name)
    {
        _latest.Remove(name);
        (_forgotten ??= []).Add(name);
    }

    /// <summary>Whoever has been forgotten since this was last asked.</summary>
    public IReadOnlyList<string> TakeForgotten()
    {
        var taken = _forgotten;
        _forgotten = null;
        return taken ?? (IReadOnlyList<string>)[];
    }
}
