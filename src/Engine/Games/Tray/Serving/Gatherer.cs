using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>The first half of a roll: the call, the pledges and the signature.</summary>
internal sealed class Gatherer(TrayIdentity tray, TrayState state, ITrayTable table, Scribe scribe, Presence presence)
{
    /// <summary>When the gathering ends if nothing more happens. Null when there is none.</summary>
    public DateTimeOffset? Deadline
    {
        get
        {
            if (state.Gathering is not { } gathering)
            {
                return null;
            }

            bool waitsLong = Lacking(gathering).Any() && !HoldsUpAnother(gathering);
            return gathering.Since + (waitsLong ? tray.Rules.Deadline : tray.Rules.Gather);
        }
    }

    /// <summary>The server's secret for a roll. Rolls count from 0.</summary>
    public static string ServerUsertext(ITrayTable table, int roll) =>
        Convert.ToHexString(table.Secrets.Bytes($"tray roll {roll}"));

    public static string ServerDigest(string id, ITrayTable table, int roll) =>
        Formulas.Digest(id, Names.Server, ServerUsertext(table, roll));

    public void Call(string roller, Wish wish)
    {
        Unveiling? hidden = null;
        string text = wish.Text;
        if (wish.IsHidden)
        {
            hidden = new Unveiling(Convert.ToHexString(table.Secrets.Bytes($"tray salt {scribe.NextNumber}")), text);
            text = new Act.HiddenRoll(Formulas.Veil(tray.Id, hidden.Salt, hidden.Text)).ToString();
            table.Tell(roller, new TrayLine.Hidden(scribe.NextNumber, hidden.Salt, hidden.Text).ToEvent());
        }

        var call = scribe.Call(roller, text);
        state.Gathering = new Gathering(call, hidden, []) { Since = table.Now };
        table.Tell(call.ToEvent());
    }

    /// <summary>False for a pledge that comes late or again.</summary>
    public bool Take(Attendee member, TrayCommand.Pledge pledge)
    {
        var taken = new Pledge(member.Name, pledge.Digest);
        if (state.Gathering is not { } gathering || gathering.Call.Number != pledge.Number)
        {
            return false;
        }

        if (gathering.Pledges.Contains(taken))
        {
            return false;
        }

        gathering.Pledges.RemoveAll(older => older.Name == member.Name);
        gathering.Pledges.Add(taken);
        return true;
    }

    /// <summary>A member who has lost the connection could not reveal, and would only make the roll void.</summary>
    public void Excuse(Attendee member)
    {
        if (state.Gathering is { } gathering && !IsNeeded(member, gathering))
        {
            gathering.Pledges.RemoveAll(pledge => pledge.Name == member.Name);
        }
    }

    public bool IsOver(Gathering gathering) =>
        table.Now >= Deadline || !Silent(gathering).Any(member => member.IsHere || IsNeeded(member, gathering));

    /// <summary>
    /// Signs the roll with the pledges that it has, and gives it with the names of those whom it lacks.
    /// </summary>
    public (SignedRoll Roll, string[] Lacking) Sign(Gathering gathering)
    {
        string[] lacking = [.. Lacking(gathering).Select(member => member.Name)];
        var silent = Silent(gathering).ToList();
        Pledge[] pledges =
        [
            new Pledge(Names.Server, state.Head.Next),
            .. state.Members.SelectMany(member => gathering.Pledges.Where(pledge => pledge.Name == member.Name)),
        ];
        string?[] usertexts = new string?[pledges.Length];
        usertexts[0] = ServerUsertext(table, state.Rolls);

        state.Rolls++;
        state.Gathering = null;
        silent.ForEach(member => presence.MarkAway(member.Name));
        var (header, signature) = scribe.Sign(gathering.Call, ServerDigest(tray.Id, table, state.Rolls), pledges);
        if (BoardAct.TryRead(header.Text) is { } shuffle)
        {
            state.Board.Apply(header, shuffle);
        }

        return (new SignedRoll(header, signature, gathering.Hidden, usertexts) { Since = table.Now }, lacking);
    }

    private IEnumerable<Attendee> Silent(Gathering gathering) =>
        state.Members.Where(member =>
            member.IsChecking && !gathering.Pledges.Exists(pledge => pledge.Name == member.Name)
        );

    private IEnumerable<Attendee> Lacking(Gathering gathering) =>
        Silent(gathering).Where(member => IsNeeded(member, gathering));

    private bool IsNeeded(Attendee member, Gathering gathering) =>
        tray.Rules.NeedsAll || member.Name == gathering.Call.Name;

    // Only one roll gathers at a time, so a roller who has closed the laptop would otherwise stop everyone.
    private bool HoldsUpAnother(Gathering gathering) =>
        !tray.Rules.NeedsAll
        && state.Queue.Exists(errand =>
            errand.Act.NeedsChance && errand.Name != gathering.Call.Name && state.Find(errand.Name)?.IsHere == true
        );
}
