using System.Security.Cryptography;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;
using Fairdice.Engine.Tray.Serving;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.ClientLib.Tests.Tray;

/// <summary>
/// A real tray and the library's real members, with no thread between them. The tray runs ahead of its disk, nobody
/// hears of a step until it is committed, and a restart goes through the latest checkpoint.
/// </summary>
internal sealed class TrayWorld
{
    public const string Game = "friday";

    public static readonly SigningKey Key = new(Sha256Text.Hash("tray known answers"));

    private const int StepsPerCheckpoint = 7;

    private readonly string[] _opening;
    private readonly List<Step> _journal = [];
    private readonly List<(WorldMember To, TableEvent Line)> _unsent = [];
    private int _committed;

    public TrayWorld(int seed = 1, string terms = "")
    {
        var setup = new TableSetup(Game, Names.House, SHA256.HashData(BitConverter.GetBytes(seed)))
        {
            Maker = "ann",
            InsecureStamp = Now,
        };
        var open = new TableInput.OpenHouse(TrayTerms.Rules, Terms.Parse(terms), FillWithBots: false);
        _opening = [JournalEntry.Write(setup), JournalEntry.Write(open, Now)];
        Table = Table.Replay(_opening, Key);
    }

    public Table Table { get; private set; }

    public DateTimeOffset Now { get; private set; } = new(2026, 12, 21, 19, 0, 0, TimeSpan.Zero);

    public List<WorldMember> Members { get; } = [];

    /// <summary>A copy of all that the server knows.</summary>
    public TrayState State => TrayState.Read(Table.Checkpoint()!.State);

    public int Steps => _journal.Count;

    public SortedDictionary<long, string> Rows { get; } = [];

    /// <summary>The ledger as a verifier reads it, which must find no fault.</summary>
    public List<TrayEntry> Ledger
    {
        get
        {
            var check = new LedgerCheck(Key.PublicKey);
            var lines = Rows.Values.Select(json => check.Add(Certificate.Read(json))).ToList();
            Assert.Empty(lines.SelectMany(line => line.Faults));
            return lines.ConvertAll(line => line.Entry!);
        }
    }

    public WorldMember Add(string name)
    {
        Members.Add(new WorldMember(this, name));
        Members[^1].Start();
        return Members[^1];
    }

    /// <summary>Lets everything that is under way arrive.</summary>
    public void Settle()
    {
        for (bool hasMoved = true; hasMoved || _unsent.Count > 0; )
        {
            Commit();
            hasMoved = Members.ConvertAll(member => member.PassOneToServer() | member.PassOneToClient()).Contains(true);
        }
    }

    public void Take(WorldMember sender, TableCommand command)
    {
        if (command is TableCommand.ReceiptRequest)
        {
            var parts = WireText.Base64Parts(ReceiptFile.Sign(Table.Receipt!, Key));
            Answer(sender, [.. parts.Select(part => new TableEvent.ReceiptPart(part)), new TableEvent.ReceiptEnd()]);
        }
        else if (command is Move move && TrayParser.ReadCommand(move)?.Value is TrayCommand.HistoryRequest request)
        {
            var rows = Rows.Values.Skip(request.From - 1).Take(LedgerHistory.SizeOf(request));
            Answer(sender, LedgerHistory.Answer(request, rows));
        }
        else
        {
            Apply(new TableInput.Command(sender.Name, command), sender);
        }
    }

    /// <summary>A member's rejoin: what the server replays.</summary>
    public List<TableEvent> Recap(string name)
    {
        Commit();
        return [.. Table.BacklogOf(Table.ViewerOf(name))];
    }

    public void Apply(TableInput input, WorldMember? sender = null)
    {
        int from = Table.History.Count;
        var before = Members.ToDictionary(member => member, member => Table.ViewerOf(member.Name));
        var reply = Table.Apply(input, Now);
        Assert.True(Table.Fault is null, Table.Fault?.ToString());
        Assert.True(reply.Changed || Table.History.Count == from, "An input that is not journaled added lines.");
        if (sender is not null)
        {
            Answer(sender, reply.Refusal is { } refusal ? [new TableEvent.Refused(refusal)] : reply.Answers ?? []);
        }

        foreach (var member in Members)
        {
            var viewer = Table.ViewerOf(member.Name) is { Member: not null } now ? now : before[member];
            Answer(member, Table.History.SeenBy(viewer, from));
        }

        if (reply.Changed)
        {
            Record(input);
        }
    }

    public void Commit()
    {
        _committed = _journal.Count;
        _unsent.ForEach(delivery => delivery.To.Queue(delivery.Line));
        _unsent.Clear();
    }

    public void Wait(double seconds)
    {
        Now += TimeSpan.FromSeconds(seconds);
        Apply(new TableInput.Tick());
        Assert.True(Table.Deadline is null || Table.Deadline > Now, "A deadline that has passed is still due.");
    }

    /// <summary>An honest crash, which may keep any part of what was not committed.</summary>
    public void Crash(Random random) => RestartAt(random.Next(_committed, _journal.Count + 1));

    /// <summary>With fewer steps than were committed, this is a server that takes back what it has said.</summary>
    public void RestartAt(int steps)
    {
        _unsent.Clear();
        Members.ForEach(member => member.Cut());
        _journal.RemoveRange(steps, _journal.Count - steps);
        _committed = steps;
        Rows.Clear();
        foreach (var (number, json) in _journal.SelectMany(step => step.Rows))
        {
            Rows[number] = json;
        }

        int latest = _journal.FindLastIndex(step => step.Checkpoint is not null);
        var tail = _journal.Skip(latest + 1).Select(step => step.Entry);
        Table = Table.Replay([.. _opening, .. latest < 0 ? tail : tail.Prepend(_journal[latest].Checkpoint!)], Key);
        Apply(new TableInput.Resume(AfterRestart: true));
    }

    private void Answer(WorldMember member, IEnumerable<TableEvent> lines)
    {
        if (member.IsConnected)
        {
            _unsent.AddRange(lines.Select(line => (member, line)));
        }
    }

    private void Record(TableInput input)
    {
        var checkpoint = _journal.Count % StepsPerCheckpoint == 0 ? Table.Checkpoint() : null;
        var rows = Table.Ledger.Take().Select(row => (row.Number, row.Text)).ToList();
        rows.ForEach(row => Rows[row.Number] = row.Text);
        _journal.Add(
            new Step(
                JournalEntry.Write(input, Now),
                checkpoint is null ? null : JournalEntry.Write(checkpoint, Now),
                rows
            )
        );
    }

    private sealed record Step(string Entry, string? Checkpoint, List<(long Number, string Text)> Rows);
}
