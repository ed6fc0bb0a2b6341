using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>
/// The part of a table's life that handles its messages just now. It sees only those that <see cref="StageTable"/>
/// lets through.
/// </summary>
internal abstract class Phase
{
    /// <summary>When <see cref="Expire"/> is due.</summary>
    public abstract DateTimeOffset Deadline { get; }

    /// <summary><paramref name="member"/> is null for a sender who is not at present a player.</summary>
    public abstract TableReply Apply(TableInput.Command command, Member? member);

    /// <summary>Deals with everything that is overdue, so that <see cref="Deadline"/> lies ahead again.</summary>
    public abstract void Expire();

    /// <summary>Starts every wait afresh.</summary>
    public abstract void Resume();

    /// <summary>A member is here: back after an absence, or sending a command.</summary>
    public virtual void Noticed(Member member, bool wasAway) { }

    /// <summary>Whether the member has already revealed exactly this.</summary>
    public virtual bool IsRepeat(Member member, TableCommand command) => false;

    /// <summary>What the table waits for from this member, if anything.</summary>
    public virtual Debt? DebtOf(Member member) => null;

    /// <summary>Whether the house makes this member's moves without waiting.</summary>
    public virtual bool IsPlayedByHouse(Member member) => false;

    public virtual bool IsQuick(TableCommand command) => false;

    public virtual void BeforeFinish() { }

    /// <summary>Adds the play so far to a receipt.</summary>
    public virtual Receipt Record(Receipt receipt) => receipt;

    protected static DateTimeOffset Earlier(DateTimeOffset first, DateTimeOffset? second) =>
        second < first ? second.Value : first;

    protected static string NameAll(IEnumerable<Member> members)
    {
        const int Named = 10;
        var all = members.ToList();
        return string.Join(", ", all.Take(Named)) + (all.Count > Named ? $" and {all.Count - Named} more" : "");
    }
}
