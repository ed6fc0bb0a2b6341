namespace Fairdice.Engine.Tables;

/// <summary>Keeps track of which members have a connection, and tells the game's lobby and the phase.</summary>
internal sealed class Attendance(TableState table)
{
    public TableReply Apply(TableInput.Presence presence)
    {
        if (table.Roster.FindPresent(presence.Name) is not { } member)
        {
            return TableReply.Nothing;
        }

        if (!presence.IsAway)
        {
            MarkHere(member);
            return TableReply.Done;
        }

        if (member.IsAway)
        {
            return TableReply.Nothing;
        }

        MarkAway(member);
        return TableReply.Done;
    }

    public void MarkHere(Member member)
    {
        bool wasAway = member.IsAway;
        member.AwaySince = null;
        if (wasAway)
        {
            table.Lobby!.PresenceChanged(member);
        }

        table.Phase.Noticed(member, wasAway);
    }

    /// <summary>
    /// Counts every absence from now. No connection outlives a restart, so after one everybody is away.
    /// </summary>
    public void Resume(bool afterRestart)
    {
        foreach (var person in table.Roster.Present.Where(member => !member.IsHouseBot))
        {
            if (afterRestart || person.IsAway)
            {
                MarkAway(person);
            }
        }
    }

    private void MarkAway(Member member)
    {
        bool wasHere = !member.IsAway;
        member.AwaySince = table.Now;
        if (wasHere)
        {
            table.Lobby!.PresenceChanged(member);
        }
    }
}
