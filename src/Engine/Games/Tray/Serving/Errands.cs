using Fairdice.Protocol;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>
/// Judges what members ask for, both when they ask and when its turn comes, and sees that a TAG is used once.
/// </summary>
internal sealed class Errands(TrayState state, OpenRolls rolls, Croupier croupier)
{
    /// <summary>Puts a command in the queue, unless it is refused or its TAG has been used.</summary>
    public TrayReply Ask(Errand errand)
    {
        if (errand.Tag is not null && FindRepeat(errand) is { } repeat)
        {
            return repeat;
        }

        // What is ahead of it may change the board, as when a deal is typed straight after its deck.
        bool hasToWait = state.Queue.Count > 0 || state.Gathering is not null || croupier.MustWait(errand.Act);
        bool isJudgedLater = errand.Act is BoardAct && hasToWait && state.Find(errand.Name) is not null;
        if (((isJudgedLater ? null : Judge(errand)) ?? CheckRoom(errand.Name)) is { } refusal)
        {
            return refusal;
        }

        state.Queue.Add(errand);
        return TrayReply.Done;
    }

    public Refusal? Judge(Errand errand)
    {
        if (errand.Name == Names.Server)
        {
            return errand.Act is Act.Remove removal ? CheckMember(removal.Name) : null;
        }

        if (errand.Act is Act.Remove or Act.Lock or Act.Handover or Act.Close)
        {
            return JudgeControl(errand);
        }

        if (state.Find(errand.Name) is null)
        {
            return TrayServer.NotAMember;
        }

        return errand.Act switch
        {
            Act.Unhide unhide => rolls.FindHidden(errand.Name, unhide.Number).Refusal,
            BoardAct onBoard => croupier.Judge(errand.Name, onBoard),
            _ => null,
        };
    }

    /// <summary>The first that can be made now. One that waits for a shuffle holds up only its own member.</summary>
    public Errand? FindNext()
    {
        var heldUp = new HashSet<string>(Names.Comparer);
        foreach (var errand in state.Queue)
        {
            // Closing over an open roll would cancel it without a void.
            if (errand.Act is Act.Close)
            {
                return state.Open.Count == 0 ? errand : null;
            }

            if (!heldUp.Contains(errand.Name) && !croupier.MustWait(errand.Act))
            {
                return errand;
            }

            heldUp.Add(errand.Name);
        }

        return null;
    }

    /// <summary>Whether the tray can take one more command from a name.</summary>
    public Refusal? CheckRoom(string name)
    {
        if (state.IsClosing())
        {
            return Refusal.OutOfOrder("the tray is closing, and waits only for its open rolls");
        }

        if (state.Head.Number >= TrayLimits.Entries)
        {
            return Refusal.Limit($"a tray holds {TrayLimits.Entries} entries; open a new one");
        }

        // Coming and going, under one name or many, must not grow the queue or the open rolls either.
        if (state.Queue.Count + state.Open.Count >= TrayLimits.Waiting)
        {
            return Refusal.Limit("the tray has too many commands waiting; try again when some are done");
        }

        int waiting =
            state.Queue.Count(errand => Names.Same(errand.Name, name))
            + state.Open.Count(roll => Names.Same(roll.Header.Name, name))
            + (Names.Same(state.Gathering?.Call.Name, name) ? 1 : 0);
        return waiting >= TrayLimits.WaitingPerMember
            ? Refusal.Limit($"a member may have {TrayLimits.WaitingPerMember} commands and rolls waiting")
            : null;
    }

    public bool IsOnTheWayOut(Attendee member) =>
        state.Queue.Exists(errand =>
            errand.Act is Act.Remove removal
                ? Names.Same(removal.Name, member.Name)
                : errand.Act is Act.Leave && errand.Name == member.Name
        );

    /// <summary>
    /// Gives the line that tells what came of a tagged command. A refusal is as final as an entry, since a repeat may
    /// already be on its way when its sender hears of it.
    /// </summary>
    public TableEvent RememberTag(Errand errand, string tag, int number, Refusal? refusal)
    {
        var outcome = new UsedTag(errand.Name, tag, Fingerprint(errand.Wish), number, refusal);
        state.Tags.Add(outcome);
        if (state.Tags.Count > TrayLimits.Tags)
        {
            // So that one busy member cannot make the tray forget what another may still retry.
            string busiest = state.Tags.CountBy(used => used.Name).MaxBy(count => count.Value).Key;
            state.Tags.RemoveAt(state.Tags.FindIndex(used => used.Name == busiest));
        }

        return outcome.ToAnswer();
    }

    private static string Fingerprint(Wish wish) => Formulas.Hash(wish.ToMove().ToString())[..16];

    private TrayReply? FindRepeat(Errand errand)
    {
        TrayReply misused = Refusal.NotAllowed("you have used that tag for another command; choose a new one for each");
        if (state.Tags.Find(used => used.Tag == errand.Tag && Names.Same(used.Name, errand.Name)) is { } done)
        {
            var answer = TrayReply.Answer(done.ToAnswer());
            return done.Command == Fingerprint(errand.Wish) ? answer : misused;
        }

        if (state.Queue.Find(other => other.Tag == errand.Tag && Names.Same(other.Name, errand.Name)) is { } waiting)
        {
            return waiting.Wish == errand.Wish ? TrayReply.Nothing : misused;
        }

        return null;
    }

    private Refusal? JudgeControl(Errand errand)
    {
        if (!state.IsMaker(errand.Name))
        {
            return Refusal.NotAllowed($"only the tray's maker may send `{errand.Wish.ToMove().Verb}`");
        }

        return errand.Act switch
        {
            Act.Remove remove when state.IsMaker(remove.Name) => Refusal.NotAllowed("to leave, send `closing`"),
            Act.Remove remove => CheckMember(remove.Name),
            Act.Handover handover when state.IsMaker(handover.Name) => Refusal.OutOfOrder("you are the maker already"),
            Act.Handover handover => CheckMember(handover.Name),
            Act.Lock change when change.IsLocked == state.IsLocked => Refusal.OutOfOrder(
                state.IsLocked ? "the tray is locked already" : "the tray is not locked"
            ),
            _ => null,
        };
    }

    private Refusal? CheckMember(string name) =>
        state.Find(name) is null ? new Refusal(ErrorCodes.NotFound, $"{name} is not a member of this tray") : null;
}
