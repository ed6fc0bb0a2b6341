using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Serving;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tables;

/// <summary>
/// A tray's whole life after INIT. The tray keeps its own members, presence and chat, so this only joins it to its
/// table, whose roster then says no more than who hears which line.
/// </summary>
internal sealed class TrayPhase : Phase, ICheckpointed, ITrayTable
{
    private readonly TableState _table;
    private readonly TrayIdentity _identity;
    private readonly string _firstNext;
    private TrayServer _tray;

    private TrayPhase(TableState table)
    {
        _table = table;
        _identity = TrayIdentity.Read(table.Key.PublicKey, table.Ruleset.Terms.ToString(), table.Seed).Value!;
        _firstNext = Gatherer.ServerDigest(_identity.Id, this, roll: 0);
        var head = new TrayLine.Head(0, _identity.FirstPrevious, _firstNext);
        _tray = new TrayServer(_identity, TrayState.Begin(head, table.Setup.Opener, table.Now), this);
    }

    public override DateTimeOffset Deadline => _tray.Deadline;

    /// <summary>
    /// A maker who has left keeps the name, so that nobody else can take it and the controls with it.
    /// </summary>
    public string? Maker => _tray.State.Maker;

    public int Members => _tray.State.Members.Count;

    DateTimeOffset ITrayTable.Now => _table.Now;

    DateTimeOffset ITrayTable.Stamp => _table.Stamp;

    SecretSource ITrayTable.Secrets => _table.Secrets;

    SigningKey ITrayTable.Key => _table.Key;

    bool ITrayTable.AdmitsAll => _table.Settings.AdmitsAll;

    private Roster Roster => _table.Roster;

    public static void Begin(TableState table)
    {
        table.Phase = new TrayPhase(table);
        table.Stage = Stage.Rand;
        if (!table.Setup.IsHouse())
        {
            table.History.Tell(Audience.Host, new TableEvent.Opened());
        }
    }

    public override TableReply Apply(TableInput.Command command, Member? member)
    {
        if (_table.Stage == Stage.Closed)
        {
            return Refusal.OutOfOrder("the tray has closed");
        }

        string? maker = Maker;
        var reply = _tray.Apply(command.Sender, command.Message);
        if (maker is not null && maker != Maker && Roster.Find(maker) is null)
        {
            Roster.Forget(maker);
        }

        return new TableReply(reply.Changed, reply.Refusal, reply.Answers);
    }

    public TableReply Apply(TableInput.Presence presence) => new(_tray.SetPresence(presence.Name, presence.IsAway));

    public TableReply Resume(bool afterRestart)
    {
        _tray.Resume(afterRestart);
        return TableReply.Done;
    }

    public override void Resume() => Resume(afterRestart: false);

    // With no other entry waiting, one of these makes at most one signature and one roll.
    public override bool IsQuick(TableCommand command) =>
        command is Move { Verb: "roll" or "pledge" or "reveal" } && _tray.State.Queue.Count == 0;

    public override void Expire() => _tray.Expire();

    public override Receipt Record(Receipt receipt) =>
        receipt with
        {
            Seats = [new ReceiptSeat(0, Names.Server, _firstNext)],
            Result = TrayReceipt.WriteEnd(_tray.State.Head.Number, _tray.State.Head.Hash),
        };

    public string Checkpoint() => _tray.State.ToJson();

    public void Restore(string state)
    {
        _tray = new TrayServer(_identity, TrayState.Read(state), this);
        _tray.State.Members.ForEach(member => Admit(member.Name, member.Asked));
        _tray.State.Knocks.ForEach(knock => Notice(knock.Name, knock.Mode));
    }

    public IReadOnlyList<TableEvent> Recap(Viewer viewer)
    {
        string? reader = viewer.Member is { Standing: Standing.Seated } member ? member.Name : null;
        if (reader is null && !viewer.Audience.HasFlag(Audience.Watchers))
        {
            bool isMaker = viewer.Audience.HasFlag(Audience.Host) && Names.Same(Maker, _table.Setup.Opener);
            return isMaker ? [.. _tray.Recap.Knocks(), .. Ending()] : [];
        }

        return [.. _tray.Recap.For(reader), .. Ending()];
    }

    public void Notice(string name, JoinMode mode) => Roster.Add(name, mode);

    public void Admit(string name, JoinMode mode)
    {
        var member = Roster.Find(name) ?? Roster.Add(name, mode);
        member.Mode = mode;
        if (member.Standing != Standing.Seated)
        {
            member.Standing = Standing.Seated;
            member.Hears = (_table.History.Count, int.MaxValue);
        }
    }

    void ITrayTable.Tell(TableEvent line) => _table.History.Tell(Audience.Public, line);

    void ITrayTable.Tell(string name, TableEvent line)
    {
        if (Roster.Find(name) is { } member)
        {
            _table.History.Tell(member, line);
        }
        else if (Names.Same(name, _table.Setup.Opener))
        {
            _table.History.Tell(Audience.Host, line);
        }
    }

    void ITrayTable.Dismiss(string name, TableEvent farewell)
    {
        var member = Roster.Find(name)!;
        Roster.Dismiss(member, farewell);
        Roster.Forget(member.Name);
    }

    void ITrayTable.Store(int number, Certificate certificate) => _table.Ledger.Put(number, certificate.ToJson());

    void ITrayTable.Close() => _table.Finish(Verdict.Fair, reason: null);

    private TableEvent[] Ending() =>
        _table.Receipt is { } receipt
            ?
            [
                new TableEvent.Finish(receipt.Verdict, receipt.Reason),
                new TableEvent.ReceiptId(receipt.Id),
                new TableEvent.Closing(),
            ]
            : [];
}
