using Fairdice.Protocol;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>
/// Decides who comes in. Whoever does hears the tray at once, and is a member when their entry is signed.
/// </summary>
internal sealed class Doorkeeper(TrayState state, ITrayTable table, Recap recap, Errands errands)
{
    private static readonly TableEvent No = new TableEvent.JoinAnswered(Admitted: false);

    public DateTimeOffset? Deadline => state.Knocks.FirstOrDefault()?.Since + TrayLimits.Knock;

    public TrayReply Request(string name, JoinMode mode)
    {
        if (mode == JoinMode.Plain)
        {
            return Refusal.Syntax(
                "this table is a tray, which needs a client that knows it: send `join request check`, `trust` or `person`"
            );
        }

        if (errands.CheckRoom(name) is { } noRoom)
        {
            return noRoom;
        }

        if (state.Find(name) is { } member)
        {
            return JoinAgain(member, mode);
        }

        if (state.IsLocked && !state.IsMaker(name))
        {
            return TrayReply.Answer(No);
        }

        return table.AdmitsAll || state.IsMaker(name) ? Admit(name, mode) : AskMaker(name, mode);
    }

    public TrayReply Respond(string sender, TableCommand.JoinRespond answer)
    {
        if (!state.IsMaker(sender))
        {
            return Refusal.NotAllowed("only the tray's maker may send `join respond`");
        }

        if (FindKnock(answer.Name) is not { } knock)
        {
            return Refusal.OutOfOrder($"{answer.Name} is not asking to join");
        }

        if (answer.Admit)
        {
            return errands.CheckRoom(knock.Name) ?? Admit(knock.Name, knock.Mode);
        }

        TurnAway(knock, No);
        return TrayReply.Done;
    }

    /// <summary>False if the name was not waiting at the door.</summary>
    public bool Withdraw(string name)
    {
        if (FindKnock(name) is not { } knock)
        {
            return false;
        }

        TurnAway(knock, new TableEvent.Closed());
        return true;
    }

    public void TurnAwayOverdue() =>
        state
            .Knocks.FindAll(knock => knock.Since + TrayLimits.Knock <= table.Now)
            .ForEach(knock => TurnAway(knock, No));

    public void TurnAwayAll() => state.Knocks.ToList().ForEach(knock => TurnAway(knock, No));

    private Knock? FindKnock(string name) => state.Knocks.Find(knock => Names.Same(knock.Name, name));

    private void TurnAway(Knock knock, TableEvent farewell)
    {
        state.Knocks.Remove(knock);
        table.Dismiss(knock.Name, farewell);
    }

    private TrayReply AskMaker(string name, JoinMode mode)
    {
        if (FindKnock(name) is not null)
        {
            return TrayReply.Nothing;
        }

        if (state.Knocks.Count == TrayLimits.Knocks)
        {
            return Refusal.Limit($"{TrayLimits.Knocks} requests are waiting for the tray's maker already");
        }

        state.Knocks.Add(new Knock(name, mode, table.Now));
        table.Notice(name, mode);
        if (state.Maker is { } maker)
        {
            table.Tell(maker, new TableEvent.JoinAsked(name));
        }

        return TrayReply.Done;
    }

    private TrayReply Admit(string name, JoinMode mode)
    {
        if (!TryMakeRoom())
        {
            return Refusal.Limit($"a tray holds {TrayLimits.Members} members");
        }

        var member = new Attendee(name) { Asked = mode };
        state.Knocks.RemoveAll(knock => Names.Same(knock.Name, name));
        state.Members.Add(member);
        Welcome(member);
        state.Queue.Add(new Errand(name, Wish.For(new Act.Join(mode))));
        return TrayReply.Done;
    }

    private TrayReply JoinAgain(Attendee member, JoinMode mode)
    {
        if (errands.IsOnTheWayOut(member))
        {
            return Refusal.OutOfOrder("you are leaving this tray; join again once you have left");
        }

        if (member.Asked != mode)
        {
            member.Asked = mode;
            state.Queue.Add(new Errand(member.Name, Wish.For(new Act.Join(mode))));
        }

        Welcome(member);
        return TrayReply.Done;
    }

    private void Welcome(Attendee member)
    {
        table.Admit(member.Name, member.Asked);
        table.Tell(member.Name, new TableEvent.JoinAnswered(Admitted: true));
        foreach (var line in recap.For(member.Name))
        {
            table.Tell(member.Name, line);
        }
    }

    // Visitors who follow a link seldom say that they are leaving, and would fill a tray for good.
    private bool TryMakeRoom()
    {
        var staying = state.Members.FindAll(member => !errands.IsOnTheWayOut(member));
        if (staying.Count < TrayLimits.Members)
        {
            return true;
        }

        var longestAway = staying
            .Where(member => member.AwaySince + TrayLimits.LongAway < table.Now && !state.IsMaker(member.Name))
            .MinBy(member => member.AwaySince);
        if (longestAway is null)
        {
            return false;
        }

        state.Queue.Add(new Errand(Names.Server, Wish.For(new Act.Remove(longestAway.Name))));
        return true;
    }
}
