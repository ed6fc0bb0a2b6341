using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Serving;

/// <summary>
/// The server's side of a tray, as a pure state machine. Every entry waits in one queue, because an entry's header
/// holds the hash of the one before, and a roll's is not fixed until its pledges are in. Reveals need no turn.
/// </summary>
internal sealed class TrayServer
{
    private readonly TrayState _state;
    private readonly ITrayTable _table;
    private readonly Scribe _scribe;
    private readonly Presence _presence;
    private readonly Gatherer _gatherer;
    private readonly OpenRolls _rolls;
    private readonly Croupier _croupier;
    private readonly Errands _errands;
    private readonly Doorkeeper _door;

    public TrayServer(TrayIdentity tray, TrayState state, ITrayTable table)
    {
        _state = state;
        _table = table;
        _scribe = new Scribe(tray, state, table);
        _presence = new Presence(state, table);
        _gatherer = new Gatherer(tray, state, table, _scribe, _presence);
        _rolls = new OpenRolls(tray, state, table, _presence);
        _croupier = new Croupier(tray, state, table, _scribe);
        _errands = new Errands(state, _rolls, _croupier);
        Recap = new Recap(tray, state, _croupier);
        _door = new Doorkeeper(state, table, Recap, _errands);
    }

    public static Refusal NotAMember { get; } =
        Refusal.NotAllowed("only a member may do that; join with `join request check`, `trust` or `person`");

    public TrayState State => _state;

    public Recap Recap { get; }

    /// <summary>When <see cref="Expire"/> is due.</summary>
    public DateTimeOffset Deadline =>
        new[] { _gatherer.Deadline, _rolls.Deadline, _door.Deadline, IdleDeadline }.Min()!.Value;

    private DateTimeOffset? IdleDeadline
    {
        get
        {
            if (_state.Gathering is not null || _state.Open.Count > 0)
            {
                return null;
            }

            return _state.LastEntryAt + (_state.Members.Count == 0 ? TrayLimits.IdleAndEmpty : TrayLimits.Idle);
        }
    }

    public TrayReply Apply(string sender, TableCommand command)
    {
        string name = _state.Find(sender)?.Name ?? sender;
        var reply = command switch
        {
            TableCommand.JoinRequest request => _door.Request(name, request.Mode),
            TableCommand.JoinRespond answer => _door.Respond(name, answer),
            TableCommand.Say say => Chat(name, say.Text),
            TableCommand.Closing => Leave(name),
            TableCommand.Closed => TrayReply.Nothing,
            Move move => Apply(name, move),
            _ => Refusal.OutOfOrder("this table is a tray, which has no seats, start or end; `help tray` says more"),
        };
        if (reply.Refusal is not null)
        {
            return reply;
        }

        bool cameBack = _presence.MarkHere(name);
        if (!reply.Changed && !cameBack)
        {
            return reply;
        }

        Advance();
        return reply with { Changed = true };
    }

    /// <summary>A member's connection has gone or come back. False if that changes nothing.</summary>
    public bool SetPresence(string name, bool isAway)
    {
        if (!(isAway ? _presence.MarkAway(name) : _presence.MarkHere(name)))
        {
            return false;
        }

        if (isAway)
        {
            _gatherer.Excuse(_state.Find(name)!);
        }

        Advance();
        return true;
    }

    /// <summary>Starts every wait afresh, so that the server's own trouble makes no roll void.</summary>
    public void Resume(bool afterRestart)
    {
        _state.Gathering?.Since = _table.Now;
        _state.Open.ForEach(roll => roll.Since = _table.Now);
        if (afterRestart)
        {
            _state.Members.ForEach(member => _presence.MarkAway(member.Name));
        }
    }

    public void Expire()
    {
        if (IdleDeadline <= _table.Now)
        {
            _state.Queue.Add(new Errand(Names.Server, Wish.For(new Act.Close())));
        }

        _door.TurnAwayOverdue();
        _rolls.VoidOverdue();
        Advance();
    }

    private TrayReply Apply(string name, Move move)
    {
        if (TrayParser.ReadCommand(move) is not { } command)
        {
            return Ask(name, move, tag: null);
        }

        return command.Value switch
        {
            null => command.Refusal!,
            TrayCommand.Once once => Ask(name, once.Command, once.Tag),
            TrayCommand.Pledge pledge => Pledge(name, pledge),
            TrayCommand.Reveal reveal => _rolls.Take(name, reveal),
            TrayCommand.SecretRequest request => AnswerSecret(name, request.Number),
            _ => Refusal.NotAllowed("only a connection that has been sent the tray's seed may ask for its history"),
        };
    }

    private TrayReply Ask(string name, Move command, string? tag)
    {
        var wish = Wish.Read(command);
        if (!wish.Ok)
        {
            return wish.Refusal;
        }

        var errand = new Errand(name, wish.Value, tag);
        var reply = _errands.Ask(errand);
        bool showsAtOnce =
            _state.Find(name) is not null && _state.Gathering is null && ReferenceEquals(_errands.FindNext(), errand);
        return reply.Changed && !showsAtOnce
            ? reply with
            {
                Answers = [new TableEvent.Accepted(wish.Value.ToMove().ToString())],
            }
            : reply;
    }

    private TrayReply Pledge(string name, TrayCommand.Pledge pledge)
    {
        if (pledge.Number <= _state.Head.Number)
        {
            return TrayReply.Nothing;
        }

        if (pledge.Number != _state.Gathering?.Call.Number)
        {
            return Refusal.OutOfOrder($"no roll {pledge.Number} has been called");
        }

        return _state.Find(name) switch
        {
            { IsChecking: true } member => new TrayReply(_gatherer.Take(member, pledge)),
            { Asked: JoinMode.Checking } => TrayReply.Nothing,
            _ => Refusal.NotAllowed("only a member who joined with `join request check` may pledge"),
        };
    }

    private TrayReply AnswerSecret(string name, int number)
    {
        var roll = _rolls.FindHidden(name, number);
        return roll.Ok ? TrayReply.Answer(_rolls.SecretLinesOf(roll.Value)) : roll.Refusal;
    }

    private TrayReply Chat(string name, string text)
    {
        if ((_state.Find(name) is null ? NotAMember : Wish.CheckLength("say", text)) is { } refusal)
        {
            return refusal;
        }

        _table.Tell(new TrayLine.Chat(name, text).ToEvent());
        return TrayReply.Done;
    }

    private TrayReply Leave(string name)
    {
        if (_state.Find(name) is not { } member)
        {
            return _door.Withdraw(name) ? TrayReply.Done : TrayReply.Answer(new TableEvent.Closed());
        }

        if (_errands.IsOnTheWayOut(member) || _state.IsClosing())
        {
            return TrayReply.Nothing;
        }

        _state.Queue.Add(new Errand(name, Wish.For(new Act.Leave())));
        return TrayReply.Done;
    }

    /// <summary>Does all that needs no more waiting.</summary>
    private void Advance()
    {
        while (true)
        {
            if (_state.Gathering is { } gathering)
            {
                if (!_gatherer.IsOver(gathering))
                {
                    return;
                }

                var (roll, lacking) = _gatherer.Sign(gathering);
                _rolls.Add(roll, lacking);
            }
            else if (_errands.FindNext() is { } next)
            {
                _state.Queue.RemoveAt(_state.Queue.FindIndex(errand => ReferenceEquals(errand, next)));
                TakeTurn(next);
            }
            else
            {
                return;
            }
        }
    }

    private void TakeTurn(Errand errand)
    {
        var refusal = _errands.Judge(errand);
        if (refusal is null && errand.Act is Act.Close)
        {
            _croupier.AuditAll();
        }

        if (errand.Tag is { } tag)
        {
            _table.Tell(errand.Name, _errands.RememberTag(errand, tag, _scribe.NextNumber, refusal));
        }
        else if (refusal is not null)
        {
            _table.Tell(errand.Name, new TableEvent.Refused(refusal));
        }

        if (refusal is not null)
        {
            return;
        }

        if (errand.Act.NeedsChance)
        {
            _gatherer.Call(errand.Name, errand.Wish);
            return;
        }

        if (errand.Act is BoardAct onBoard)
        {
            _croupier.Enter(errand.Name, onBoard);
        }
        else
        {
            _scribe.Enter(errand.Name, errand.Act);
            Enact(errand.Name, errand.Act);
        }

        _croupier.UnsealWhatIsDue();
    }

    private void Enact(string name, Act act)
    {
        switch (act)
        {
            case Act.Join join:
                _state.Find(name)!.Mode = join.Mode;
                break;
            case Act.Leave:
                Dismiss(name, new TableEvent.Closed());
                break;
            case Act.Remove remove:
                Dismiss(remove.Name, new TableEvent.Closing());
                break;
            case Act.Unhide unhide:
                _rolls.Unhide(_rolls.FindHidden(name, unhide.Number).Value!);
                break;
            case Act.Lock change:
                _state.IsLocked = change.IsLocked;
                _door.TurnAwayAll();
                break;
            case Act.Handover handover:
                HandOver(_state.Find(handover.Name)!);
                break;
            case Act.Close:
                _door.TurnAwayAll();
                _table.Close();
                break;
        }
    }

    private void HandOver(Attendee heir)
    {
        _state.Maker = heir.Name;
        foreach (var knock in Recap.Knocks())
        {
            _table.Tell(heir.Name, knock);
        }
    }

    // Once a name has left, anyone may take it, and must inherit neither its secrets nor its commands.
    private void Dismiss(string name, TableEvent farewell)
    {
        _state.Members.RemoveAll(member => Names.Same(member.Name, name));
        _state.Queue.RemoveAll(errand => Names.Same(errand.Name, name));
        _state.Hidden.RemoveAll(roll => Names.Same(roll.Header.Name, name));
        _state.Open.FindAll(roll => Names.Same(roll.Header.Name, name)).ForEach(roll => roll.IsOrphan = true);
        _state.Tags.RemoveAll(used => Names.Same(used.Name, name));
        _table.Dismiss(name, farewell);
    }
}
