using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>Who is at a table just now, and whom it waits for. The seated come first.</summary>
internal sealed record Rollcall(PresenceLine.Table Table, IReadOnlyList<PresenceLine.Player> Players)
{
    public IEnumerable<PresenceLine> Lines => [Table, .. Players, new PresenceLine.End()];

    /// <summary>Enough to tell whether the table takes players, with nobody's name.</summary>
    public Rollcall WithoutNames => new(Table with { Leader = null }, []);

    public static Rollcall Of(TableState table)
    {
        var summary = new PresenceLine.Table(table.Stage.Word());
        if (!table.IsOpened)
        {
            return new Rollcall(summary, []);
        }

        summary = summary with
        {
            Rules = table.Ruleset.Terms["rules"],
            Seated = table.SeatsTaken,
            Size = table.Size,
            Least = table.Ruleset.Definition.MinPlayers,
            IsListed = table.Settings.IsListed,
            Leader = table.Stage == Stage.Rand ? table.Attendance.Leader : null,
        };

        // A tray has no seats, and tells of its members in lines of its own.
        if (table.Phase is TrayPhase)
        {
            return new Rollcall(summary with { Leader = null }, []);
        }

        var members = table.Roster.Seated.Concat(table.Roster.Present.Where(member => member.Seat == 0));
        return new Rollcall(summary, [.. members.Select(member => Describe(table, member))]);
    }

    /// <summary>
    /// The lines that bring a reader of <paramref name="before"/> up to date. None if nothing has changed.
    /// </summary>
    public List<PresenceLine> ChangesSince(Rollcall before)
    {
        List<PresenceLine> changes = Table == before.Table ? [] : [Table];
        var leavers = before.Players.ExceptBy(Players.Select(player => player.Name), player => player.Name);
        changes.AddRange(leavers.Select(player => new PresenceLine.Player(player.Name, 0, Whereabouts.Gone, null)));
        changes.AddRange(Players.Except(before.Players));
        return changes.Count == 0 ? changes : [.. changes, new PresenceLine.End()];
    }

    private static PresenceLine.Player Describe(TableState table, Member member)
    {
        var state = member switch
        {
            { IsGone: true } => Whereabouts.Gone,
            { Standing: Standing.Asking } => Whereabouts.Asking,
            _ when table.Phase.IsPlayedByHouse(member) => Whereabouts.House,
            { IsAway: true } => Whereabouts.Away,
            _ => Whereabouts.Here,
        };
        var debt = table.Stage == Stage.Closed ? null : table.Phase.DebtOf(member);
        return new PresenceLine.Player(member.Name, member.Seat, state, debt);
    }
}
