using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using static Fairdice.Protocol.TableCommand;

namespace Fairdice.Engine.Tables;

/// <summary>GENR at a rules table: moves and draws take turns until the game is over.</summary>
internal sealed class RulesPhase : Phase, IWeighed
{
    private readonly TableState _table;
    private readonly Absence _absence;
    private readonly Match _match;
    private readonly DrawExchange _draws;
    private readonly MoveClock _clock = new();
    private readonly HashSet<int> _keptByHouse = [];
    private DateTimeOffset _lastProgress;
    private bool _isEnding;

    private RulesPhase(TableState table, Absence absence, IRules rules)
    {
        _table = table;
        _absence = absence;
        _lastProgress = table.Now;
        _draws = new DrawExchange(table);
        _match = new Match(rules, Tell, _draws.Unseal);
    }

    public override DateTimeOffset Deadline => Earlier(PlayDeadline, DesertionDeadline);

    public long Weight => (_match.Rules as IWeighed)?.Weight ?? 0;

    private IReadOnlyList<Member> Seated => _table.Roster.Seated;

    /// <summary>When the shares are due, or else the first move, or else when an idle table ends.</summary>
    private DateTimeOffset PlayDeadline
    {
        get
        {
            if (_draws.IsOpen)
            {
                return _lastProgress + _table.Deadline;
            }

            return _clock.Longest is { } since ? since + _table.Deadline : _lastProgress + _table.Settings.Hold;
        }
    }

    /// <summary>When a game that the house would otherwise play out alone is given up.</summary>
    private DateTimeOffset? DesertionDeadline =>
        _absence == Absence.HouseKeepsSeat ? DesertedSince + _table.Deadline : null;

    /// <summary>Since when no player has been connected.</summary>
    private DateTimeOffset? DesertedSince
    {
        get
        {
            var people = Seated.Where(member => !member.IsHouseBot && !member.IsGone).ToList();
            return people.TrueForAll(person => person.IsAway) ? people.Max(person => person.AwaySince) : null;
        }
    }

    public static void Begin(TableState table, GameKind kind)
    {
        var seatOptions = table.Roster.Seated.Select(table.Lobby!.OptionsOf).ToList();
        var rules = table.Ruleset.Definition.CreateRules(new MatchSetup(table.Setup.Game, table.Seed, seatOptions));
        if (!rules.Ok)
        {
            table.Finish(Verdict.Fail, rules.Refusal.Text);
            return;
        }

        var phase = new RulesPhase(table, kind.Absence, rules.Value);
        table.Phase = phase;
        foreach (var member in table.Roster.Seated)
        {
            table.History.Tell(Audience.Public, new TableEvent.Seated(member.Seat, member.Name));
        }

        phase._match.Start();
        phase.Advance();
    }

    public override TableReply Apply(TableInput.Command command, Member? member)
    {
        if (command.Message is Move { IsRequest: true } request)
        {
            var answer = _match.Rules.Answer(member?.Seat ?? 0, request);
            return answer.Ok ? TableReply.Answer([.. answer.Value]) : answer.Refusal;
        }

        var refusal = command.Message switch
        {
            Share share => _draws.Take(member!, share),
            Move when member is not { Seat: > 0 } => Refusal.NotAllowed("only a player with a seat may move"),
            Move when _isEnding => Refusal.OutOfOrder(
                "a player has left, and the table ends with the draws that are owed"
            ),
            Move when _table.IsOutOfLines => TableLimits.Reached,
            Move move => RefuseMisreading(move) ?? Play(member.Seat, move, byHouse: false),
            Announce when _absence != Absence.EndsGame => Refusal.OutOfOrder(
                "this game ends by its own rules; `closing` cancels it"
            ),
            Announce when _draws.IsOpen => Refusal.OutOfOrder(
                $"draw {_draws.Number} is owed; announce when its shares are in"
            ),
            Announce => EndFair(closer: null),
            Closing => Leave(command.Sender, member),
            _ => Refusal.OutOfOrder("a rules table takes `share`, not `usertext reveal`"),
        };
        if (refusal is null)
        {
            Advance();
        }

        return refusal;
    }

    public override void Expire()
    {
        var cutoff = _table.Now - _table.Deadline;
        if (DesertionDeadline <= _table.Now)
        {
            _table.Finish(Verdict.Fail, "every player was away for a whole deadline");
        }
        else if (_draws.IsOpen)
        {
            _table.Finish(
                Verdict.Fail,
                $"{NameAll(Seated.Where(_draws.Owes))} did not send a share for draw {_draws.Number} in time"
            );
        }
        else if (_clock.Longest is null)
        {
            EndFair(closer: null);
        }

        while (_table.Stage == Stage.Genr && _clock.FirstLate(cutoff) is { } seat)
        {
            if (LosesSeatWhenLate(Seated[seat - 1]))
            {
                _keptByHouse.Add(seat);
            }

            StandIn(seat);
            Advance();
        }
    }

    public override void Resume()
    {
        _lastProgress = _table.Now;
        _clock.Clear();
        Advance();
    }

    public override void Noticed(Member member, bool wasAway)
    {
        // A chat line shows that a late player is back, as a new connection does.
        _keptByHouse.Remove(member.Seat);
        if (wasAway)
        {
            Advance();
        }
    }

    public override Debt? DebtOf(Member member)
    {
        if (_draws.Owes(member))
        {
            return new Debt(Owed.Secret, Deadline);
        }

        return _clock.Since(member.Seat) is { } since ? new Debt(Owed.Move, since + _table.Deadline) : null;
    }

    // With nobody there to see it, the house does not race to the end of the game.
    public override bool IsPlayedByHouse(Member member) =>
        member.IsGone || (_keptByHouse.Contains(member.Seat) && DesertedSince is null);

    public override bool IsRepeat(Member member, TableCommand command) =>
        command is Share share && _draws.IsRepeat(member, share);

    public override bool IsQuick(TableCommand command) =>
        command is Share or Move
        && !_isEnding
        && _table.Settings.HouseBots == 0
        && _match.Rules.IsQuick(command as Move);

    public override void BeforeFinish() => _draws.Unseal();

    public override Receipt Record(Receipt receipt) =>
        receipt with
        {
            Draws = _draws.Record(),
            Moves = _table.Moves,
            Result = receipt.Verdict == Verdict.Fair ? _match.Rules.Result : null,
        };

    private void Tell(int seat, TableEvent line)
    {
        if (seat == Match.Everyone)
        {
            _table.History.Tell(Audience.Public, line);
        }
        else if (!Seated[seat - 1].IsGone)
        {
            _table.History.Tell(Seated[seat - 1], line);
        }
    }

    private Refusal? RefuseMisreading(Move move) =>
        _table.Setup.Revision.RefusesMisreadMoves ? _match.Rules.RefuseMisreading(move) : null;

    private Refusal? Play(int seat, Move move, bool byHouse)
    {
        var refusal = _match.Apply(seat, move);
        if (refusal is not null)
        {
            return refusal;
        }

        _table.Moves.Add(new ReceiptMove(seat, move.ToString(), _match.DrawsTaken) { House = byHouse });
        _clock.Answered(seat);

        // A move that waits behind a draw buys no time for the shares.
        if (!_draws.IsOpen)
        {
            _lastProgress = _table.Now;
        }

        return null;
    }

    private void StandIn(int seat)
    {
        if (_match.Rules.StandInMove(seat) is not { } move)
        {
            _table.Finish(Verdict.Fail, DescribeDefault(Seated[seat - 1]));
            return;
        }

        _table.History.Tell(Audience.Public, new TableEvent.StandIn(seat));
        if (Play(seat, move, byHouse: true) is { } refusal)
        {
            _table.Finish(Verdict.Fail, $"the house could not move for {Seated[seat - 1]}: {refusal.Text}");
        }
    }

    private string DescribeDefault(Member member)
    {
        if (_match.Rules is not IAccusing rules)
        {
            return $"{member} did not move in time";
        }

        return member.IsGone
            ? $"{member} left without handing over its secret"
            : $"{member} did not {rules.DebtOf(member.Seat)} in time";
    }

    /// <summary>Does everything that waits for nobody.</summary>
    private void Advance()
    {
        while (_table.Stage == Stage.Genr && TryStep()) { }

        bool waitsForMoves = _table.Stage == Stage.Genr && !_draws.IsOpen;
        _clock.Await(waitsForMoves ? _match.Rules.Awaited : [], _table.Now);
    }

    private bool TryStep()
    {
        if (_match.Rules is IAccusing { Cheat: var (cheat, charge) })
        {
            _table.Finish(Verdict.Fraud, $"{Seated[cheat - 1]} {charge}");
        }
        else if (_match.Failure is { } failure)
        {
            _table.Finish(Verdict.Fail, failure);
        }
        else if (_draws.IsOpen)
        {
            if (!_draws.HasAllShares)
            {
                return false;
            }

            _match.TakeDraw(_draws.Close());
        }
        else if (_match.Owed is { } owed)
        {
            OpenDraw(owed.Purpose, owed.IsSealed);
        }
        else if (_match.Rules.IsOver || _isEnding)
        {
            EndFair(closer: null);
        }
        else if (
            _match.Rules.Awaited.FirstOrDefault(awaited => IsPlayedByHouse(Seated[awaited - 1])) is > 0 and var seat
        )
        {
            StandIn(seat);
        }
        else
        {
            return false;
        }

        return true;
    }

    private bool LosesSeatWhenLate(Member member) =>
        _absence == Absence.HouseKeepsSeat || (member.IsAway && _table.Setup.Revision.WaitsOnceForTheAbsent);

    private void OpenDraw(string purpose, bool isSealed)
    {
        if (Seated.FirstOrDefault(member => member is { IsGone: true, Digest: not null }) is { } gone)
        {
            _table.Finish(Verdict.Fail, $"{gone} left, and draw {_draws.Number} needs that seat's share");
            return;
        }

        _lastProgress = _table.Now;
        _draws.Open(purpose, isSealed);
    }

    private Refusal? Leave(string sender, Member? member)
    {
        if (member is null)
        {
            _table.Finish(Verdict.Fail, $"the host {sender} closed the table", sender);
        }
        else if (member.Seat == 0)
        {
            _table.LetGo(member, new TableEvent.Closed());
        }
        else if (_draws.Owes(member))
        {
            _table.Finish(Verdict.Fail, $"{member} left without sending a share for draw {_draws.Number}", sender);
        }
        else if (_absence == Absence.EndsGame && !_draws.IsOpen)
        {
            EndFair(sender);
        }
        else if (_absence != Absence.EndsGame && IsLastToLeave(member))
        {
            _table.Finish(Verdict.Fail, $"every player left, {member} last", sender);
        }
        else
        {
            _isEnding = _absence == Absence.EndsGame;
            _table.LetGo(member, new TableEvent.Closed());
            _table.History.Tell(Audience.Public, new TableEvent.Left(member.Seat));
        }

        return null;
    }

    private bool IsLastToLeave(Member member) => Seated.All(other => other == member || other.IsGone);

    private Refusal? EndFair(string? closer)
    {
        _draws.Unseal();
        _table.History.Tell(Audience.Everyone, new TableEvent.Result(_match.Rules.Result));

        // The server signs `fair` only for a game that the verifier would pass.
        if (GameReplay.FindFault(_table.Draft(Verdict.Fair, null), _table.Ruleset) is { } fault)
        {
            _table.Finish(Verdict.Fail, $"the server's own replay failed: {fault}", closer);
        }
        else
        {
            _table.Finish(Verdict.Fair, null, closer);
        }

        return null;
    }
}
