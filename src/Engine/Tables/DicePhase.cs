using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using static Fairdice.Protocol.TableCommand;

namespace Fairdice.Engine.Tables;

/// <summary>
/// GENR and VERI at a dice table: players reveal, the host learns the outcome, and everyone checks it.
/// </summary>
internal sealed class DicePhase : Phase
{
    private readonly TableState _table;
    private readonly string?[] _usertexts;
    private int _owed;
    private DateTimeOffset _waitingSince;
    private string? _outcome;
    private (int Seat, string Usertext)? _mismatch;

    private DicePhase(TableState table)
    {
        _table = table;
        _waitingSince = table.Now;
        _usertexts = new string?[table.Roster.Seated.Count + 1];
        _usertexts[0] = table.Secrets.DiceUsertext();
        _owed = table.Roster.Seated.Count(Owes);
    }

    public override DateTimeOffset Deadline =>
        _waitingSince + (_outcome is null ? _table.Deadline : _table.Settings.Hold);

    public static void Begin(TableState table)
    {
        var phase = new DicePhase(table);
        table.Phase = phase;
        phase.RollIfAllRevealed();
    }

    public override TableReply Apply(TableInput.Command command, Member? member) =>
        command.Message switch
        {
            Reveal reveal => Take(member!, reveal.Usertext),
            Announce when _outcome is null => Refusal.OutOfOrder(
                $"there is no outcome yet: {_owed} still have to reveal"
            ),
            Announce => AnnounceOutcome(),
            Closing => Leave(command.Sender, member),
            Share => Refusal.OutOfOrder("a dice table has no draws; it takes `usertext reveal`"),
            _ => Refusal.Syntax("a dice table has no such message; `help dice` lists them"),
        };

    public override void Expire()
    {
        if (_outcome is null)
        {
            _table.Finish(Verdict.Fail, $"{NameAll(_table.Roster.Seated.Where(Owes))} did not reveal in time");
        }
        else
        {
            AnnounceOutcome();
        }
    }

    public override void Resume() => _waitingSince = _table.Now;

    public override Debt? DebtOf(Member member) => Owes(member) ? new Debt(Owed.Secret, Deadline) : null;

    public override bool IsRepeat(Member member, TableCommand command) =>
        command is Reveal reveal && member.Seat > 0 && _usertexts[member.Seat] == reveal.Usertext;

    public override Receipt Record(Receipt receipt) =>
        receipt with
        {
            Outcome = _outcome,
            Seats = [.. receipt.Seats.Select(seat => seat with { Usertext = UsertextToShow(seat.Seat) })],
        };

    // Without an outcome, a receipt shows no secret but the one that proves a fraud.
    private string? UsertextToShow(int seat)
    {
        if (_outcome is not null)
        {
            return _usertexts[seat];
        }

        return _mismatch?.Seat == seat ? _mismatch.Value.Usertext : null;
    }

    private bool Owes(Member member) => member.Digest is not null && _usertexts[member.Seat] is null;

    private TableReply Take(Member member, string usertext)
    {
        if (member.Digest is null)
        {
            return Refusal.NotAllowed("a trusting seat has no usertext");
        }

        if (!Owes(member))
        {
            return Refusal.OutOfOrder("you have already revealed");
        }

        if (_table.Ruleset.Hash.Opens(_table.Seed, usertext, member.Digest))
        {
            _usertexts[member.Seat] = usertext;
            _owed--;
            RollIfAllRevealed();
        }
        else
        {
            _mismatch = (member.Seat, usertext);
            _table.AccuseOfFraud(member, usertext, member.Digest);
        }

        return TableReply.Done;
    }

    private void RollIfAllRevealed()
    {
        if (_owed > 0)
        {
            return;
        }

        _outcome = DiceOutcome.Of(_usertexts.OfType<string>(), _table.Ruleset.Modulo!);
        _table.Stage = Stage.Veri;
        _waitingSince = _table.Now;
        if (_table.Setup.IsHouse())
        {
            AnnounceOutcome();
        }
        else
        {
            _table.History.Tell(Audience.Host, new TableEvent.Outcome(_outcome));
        }
    }

    private TableReply AnnounceOutcome()
    {
        _table.History.Tell(Audience.Public, new TableEvent.Outcome(_outcome!));
        for (int seat = 0; seat < _usertexts.Length; seat++)
        {
            _table.History.Tell(Audience.Public, new TableEvent.UsertextOf(seat, _usertexts[seat]));
        }

        _table.Finish(Verdict.Fair, null);
        return TableReply.Done;
    }

    private TableReply Leave(string sender, Member? member)
    {
        if (member is null)
        {
            string seen = _outcome is null ? "" : $" after seeing the outcome {_outcome}";
            _table.Finish(Verdict.Fail, $"the host {sender} closed the table{seen}", sender);
        }
        else if (Owes(member))
        {
            _table.Finish(Verdict.Fail, $"{member} left without revealing", sender);
        }
        else
        {
            _table.LetGo(member, new TableEvent.Closed());
        }

        return TableReply.Done;
    }
}
