using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>Keeps track of which members have a connection, and tells the game's lobby and the phase.</summary>
internal sealed class Attendance(TableState table)
{
    // A maker who has not asked for a seat is no member.
    private bool _isUnseatedMakerAway;

    /// <summary>Who has the say in the lobby. A table that the server made for strangers has nobody.</summary>
    public string? Leader
    {
        get
        {
            if (!CanPassOnTheLead || IsMakerHere)
            {
                return table.Setup.Opener;
            }

            return table.Roster.Seated.FirstOrDefault(member => !member.IsAway)?.Name;
        }
    }

    private bool CanPassOnTheLead => table.Setup.Maker is not null && table.Setup.Revision.PassesOnTheLead;

    private bool IsMakerHere =>
        table.Roster.Find(table.Setup.Maker!) is { } maker ? !maker.IsGone && !maker.IsAway : !_isUnseatedMakerAway;

    public TableReply Apply(TableInput.Presence presence)
    {
        if (table.Roster.FindPresent(presence.Name) is not { } member)
        {
            return NoteUnseatedMaker(presence);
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
        _isUnseatedMakerAway |= afterRestart;
        foreach (var person in table.Roster.Present.Where(member => !member.IsHouseBot))
        {
            if (afterRestart || person.IsAway)
            {
                MarkAway(person);
            }
        }
    }

    private TableReply NoteUnseatedMaker(TableInput.Presence presence)
    {
        bool matters = CanPassOnTheLead && table.Stage == Stage.Rand && Names.Same(presence.Name, table.Setup.Maker);
        if (!matters || presence.IsAway == _isUnseatedMakerAway)
        {
            return TableReply.Nothing;
        }

        _isUnseatedMakerAway = presence.IsAway;
        return TableReply.Done;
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
