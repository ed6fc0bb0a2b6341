using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using static Fairdice.Protocol.TableCommand;

namespace Fairdice.Engine.Tables;

/// <summary>RAND: players ask, are admitted and commit, until a limit is met or the host starts.</summary>
internal sealed class RandPhase : Phase
{
    private const int MostPresent = 2 * TableLimits.Seats;

    // Long enough for a client to find its way back after a broken link or a restart.
    private static readonly TimeSpan GraceAtStart = TimeSpan.FromSeconds(15);

    private static readonly Refusal NotAdmitted = Refusal.OutOfOrder("the host has not admitted you yet");

    private static readonly Refusal CannotHold = new(
        ErrorCodes.NeedsCheck,
        "this table deals blind, so each player's own software must shuffle, and yours does not offer to; "
            + "join with the page, `fairdice guard`, or an up-to-date `fairdice play` or library"
    );

    private readonly TableState _table;
    private DateTimeOffset _lastActivity;
    private int _requests;
    private bool _isStartCalled;

    private RandPhase(TableState table)
    {
        _table = table;
        _lastActivity = table.Now;
    }

    public override DateTimeOffset Deadline =>
        Roster.Present.Aggregate(LobbyEnd, (soonest, member) => Earlier(soonest, DeadlineOf(member)));

    // Once the start is called, the table waits only for those who are away.
    private DateTimeOffset LobbyEnd =>
        _isStartCalled ? DateTimeOffset.MaxValue : _table.Settings.TimeLimit ?? _lastActivity + TableLimits.IdleLobby;

    /// <summary>The seated players whose absence holds up the start.</summary>
    private IEnumerable<Member> Missing =>
        _table.Setup.Revision.StartsOnlyWithThoseHere ? Roster.Seated.Where(member => member.IsAway) : [];

    private Roster Roster => _table.Roster;

    private int Players => _table.SeatsTaken;

    private int MinPlayers => _table.Ruleset.Definition.MinPlayers;

    private bool IsBlind => _table.Ruleset.Definition.IsBlind;

    public static void Begin(TableState table)
    {
        var phase = new RandPhase(table);
        table.Phase = phase;
        table.Stage = Stage.Rand;
        if (!table.Setup.IsHouse())
        {
            table.History.Tell(Audience.Host, new TableEvent.Opened());
        }

        foreach (var line in table.Introduction())
        {
            table.History.Tell(Audience.Watchers, line);
        }

        phase.StartIfReady();
    }

    public override TableReply Apply(TableInput.Command command, Member? member)
    {
        var refusal = command.Message switch
        {
            JoinRequest request => Ask(command.Sender, member, request.Mode),
            JoinRespond answer => Answer(answer),
            Commit commit => Seat(member!, commit.Digest),
            Start => CallStart(),
            Move when member?.Standing == Standing.Asking => NotAdmitted,
            Move when _table.IsOutOfLines => TableLimits.Reached,
            Move { Verb: "remove" } remove => SendAway(command.Sender, remove.Arguments),
            Move move => _table.Lobby!.Apply(command.Sender, move),
            _ => Leave(command.Sender, member),
        };
        if (refusal is null)
        {
            _lastActivity = _table.Now;
            StartIfReady();
        }

        return refusal;
    }

    public override void Expire()
    {
        foreach (var late in Roster.Present.Where(member => DeadlineOf(member) <= _table.Now).ToList())
        {
            Remove(late, Farewell(late));
        }

        StartIfReady();
        if (_table.Stage != Stage.Rand || LobbyEnd > _table.Now)
        {
            return;
        }

        if (_table.Settings.TimeLimit is null)
        {
            _table.Finish(Verdict.Fail, "nothing happened in the lobby for an hour");
        }
        else if (Players < MinPlayers)
        {
            _table.Finish(Verdict.Fail, $"the time limit came with {(Players == 0 ? "no" : "too few")} players");
        }
        else
        {
            _isStartCalled = true;
            Expire();
        }
    }

    public override void Resume()
    {
        _lastActivity = _table.Now;
        foreach (var member in Roster.Present)
        {
            member.WaitingSince = _table.Now;
        }
    }

    public override void Noticed(Member member, bool wasAway) => StartIfReady();

    public override Debt? DebtOf(Member member)
    {
        var owed = member.Standing switch
        {
            Standing.Asking => Owed.Answer,
            Standing.Admitted => Owed.Digest,
            _ => Owed.Return,
        };
        return DeadlineOf(member) is { } due ? new Debt(owed, due) : null;
    }

    public override void BeforeFinish() => DismissAll(member => member.Standing == Standing.Asking);

    private static TableEvent Farewell(Member member) =>
        member.Standing == Standing.Asking ? new TableEvent.JoinAnswered(Admitted: false) : new TableEvent.Closing();

    private DateTimeOffset? DeadlineOf(Member member)
    {
        if (!member.HasCommitted)
        {
            return member.WaitingSince + _table.Deadline;
        }

        bool holdsUpStart = _isStartCalled && member.Seat > 0 && GraceAtStart < _table.Deadline;
        return member.AwaySince + (holdsUpStart ? GraceAtStart : _table.Deadline);
    }

    private Refusal? Ask(string name, Member? present, JoinMode mode)
    {
        if (IsBlind && mode != JoinMode.Checking)
        {
            return CannotHold;
        }

        if (!IsBlind && mode == JoinMode.Checking)
        {
            return Refusal.Syntax(
                "`join request check` is for a tray or a blind table; here, `join request` takes a committed seat"
            );
        }

        if (present is not null)
        {
            return Refusal.OutOfOrder("you have already asked for a seat at this table");
        }

        if (Roster.Find(name) is { WasRemoved: true })
        {
            return Refusal.NotAllowed("you were removed from this table");
        }

        bool isCrowded = _requests == TableLimits.JoinRequests || Roster.Present.Count >= MostPresent;
        if (isCrowded || _table.IsOutOfLines)
        {
            return Refusal.Limit(
                $"a table takes {TableLimits.JoinRequests} join requests in all, and {MostPresent} at a time"
            );
        }

        _requests++;
        var member = Roster.Add(name, mode);
        member.WaitingSince = _table.Now;
        if (_table.Settings.AdmitsAll || _table.Setup.IsHouse())
        {
            Admit(member);
        }
        else
        {
            _table.History.Tell(Audience.Host, new TableEvent.JoinAsked(name));
        }

        return null;
    }

    private Refusal? Answer(JoinRespond answer)
    {
        if (Roster.Find(answer.Name) is not { Standing: Standing.Asking } member)
        {
            return Refusal.OutOfOrder($"{answer.Name} is not waiting for an answer");
        }

        if (answer.Admit)
        {
            Admit(member);
        }
        else
        {
            Remove(member, Farewell(member));
        }

        return null;
    }

    private void Admit(Member member)
    {
        member.Standing = Standing.Admitted;
        member.WaitingSince = _table.Now;
        member.Hears = (_table.History.Count, int.MaxValue);
        _table.History.Tell(member, new TableEvent.JoinAnswered(Admitted: true));
        foreach (var line in _table.Introduction())
        {
            _table.History.Tell(member, line);
        }

        if (member.Mode is JoinMode.Trusting or JoinMode.Person)
        {
            Seat(member, digest: null);
        }
    }

    private Refusal? Seat(Member member, string? digest)
    {
        if (member.HasCommitted)
        {
            return Refusal.OutOfOrder("you have already committed, and a commitment cannot change");
        }

        if (member.Standing == Standing.Asking)
        {
            return NotAdmitted;
        }

        if (IsBlind && digest is null)
        {
            return CannotHold;
        }

        if (_table.Lobby!.CheckSeat(member) is { } objection)
        {
            return objection;
        }

        if (digest is not null)
        {
            if (_table.CheckNewDigest(digest) is { } refusal)
            {
                return refusal;
            }

            _table.Digests.Add(digest);
        }

        member.HasCommitted = true;
        member.Digest = digest;
        Roster.Seat(member);
        _table.Lobby.Joined(member);
        return null;
    }

    private Refusal? Leave(string sender, Member? member)
    {
        if (member is null)
        {
            string opener = _table.Setup.IsHouse() ? "its maker" : "the host";
            _table.Finish(Verdict.Fail, $"{opener} {sender} closed the table", sender);
        }
        else
        {
            Remove(member, new TableEvent.Closed());
        }

        return null;
    }

    private Refusal? SendAway(string sender, string name)
    {
        if (!Names.Same(sender, _table.Attendance.Leader))
        {
            return Refusal.NotAllowed("only whoever leads the lobby may send `remove` here");
        }

        if (!Names.IsValid(name) || Names.Same(name, sender))
        {
            return Refusal.Syntax("expected `remove NAME`, with the name of someone else in the lobby");
        }

        if (Roster.FindPresent(name) is not { } member)
        {
            return Refusal.OutOfOrder($"{name} is not in this lobby");
        }

        // A maker who was away is not shut out of their own table by whoever led it meanwhile.
        member.WasRemoved = !Names.Same(name, _table.Setup.Maker);
        Remove(member, Farewell(member));
        return null;
    }

    private void Remove(Member member, TableEvent farewell)
    {
        _table.LetGo(member, farewell);

        // A maker who never sat down may still be waiting for others.
        bool makerWaits = _table.Setup.Maker is { } maker && Roster.Find(maker) is null;
        if (_table.Setup.IsHouse() && Roster.Present.Count == 0 && !makerWaits)
        {
            _table.Finish(Verdict.Fail, "everyone left the lobby");
        }
    }

    private void DismissAll(Func<Member, bool> which)
    {
        foreach (var member in Roster.Present.Where(which).ToList())
        {
            _table.LetGo(member, Farewell(member));
        }
    }

    private Refusal? CallStart()
    {
        int players = Players - Missing.Count(member => member.AwaySince + GraceAtStart <= _table.Now);
        if (players < MinPlayers)
        {
            string butForTheAway = players < Players ? " besides those who are away" : "";
            return Refusal.OutOfOrder(
                $"the table needs {MinPlayers} seated to start, and has {players}{butForTheAway}"
            );
        }

        _isStartCalled = true;
        return null;
    }

    private void StartIfReady()
    {
        if (_table.Stage != Stage.Rand)
        {
            return;
        }

        if (Players > _table.Size && Missing.MinBy(member => member.AwaySince) is { } displaced)
        {
            _table.LetGo(displaced, Farewell(displaced));
        }

        if (Players < MinPlayers)
        {
            _isStartCalled = false;
        }

        bool isDue = _isStartCalled || Players >= _table.Size;
        if (isDue && !Missing.Any())
        {
            StartPlay();
        }
    }

    private void StartPlay()
    {
        DismissAll(member => !member.HasCommitted);
        for (int bot = 1; bot <= _table.Settings.HouseBots; bot++)
        {
            Admit(Roster.Add($"{Names.HouseBotPrefix}{bot}", JoinMode.Trusting));
        }

        _table.Stage = Stage.Genr;
        _table.History.Tell(Audience.Everyone, new TableEvent.Size(Roster.Seated.Count));
        if (_table.Ruleset.Kind is { } kind)
        {
            RulesPhase.Begin(_table, kind);
        }
        else
        {
            DicePhase.Begin(_table);
        }
    }
}
