using System.Security.Cryptography;
using Fairdice.Engine.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Tests.Tray;

/// <summary>
/// A tray that ann has made. After every input it is rebuilt from its checkpoint, which must change nothing.
/// </summary>
internal sealed class TestTray
{
    private readonly List<string> _opening;
    private readonly Dictionary<string, List<string>> _heard = [];
    private readonly Table _steady;
    private Table _rebuilt;

    public TestTray(string options = "", params string[] checking)
    {
        var setup = new TableSetup("friday", Names.House, SHA256.HashData([1])) { Maker = "ann" };
        var open = new TableInput.OpenHouse("tray", Terms.Parse(options), FillWithBots: false);
        _opening = [JournalEntry.Write(setup), JournalEntry.Write(open, Now)];
        _steady = Table.Replay(_opening, TestTable.Key);
        _rebuilt = Table.Replay(_opening, TestTable.Key);
        Array.ForEach(checking, name => Must(name, "join request check"));
        _heard.Clear();
    }

    public Table Table => _steady;

    public DateTimeOffset Now { get; private set; } = new(2026, 12, 21, 19, 0, 0, TimeSpan.Zero);

    public SortedDictionary<long, string> Ledger { get; } = [];

    public IEnumerable<string> Texts => Certificates.Select(HeaderOf).Select(header => $"{header.Name}: {header.Text}");

    public List<Certificate> Certificates => [.. Ledger.Values.Select(Certificate.Read)];

    public static Header HeaderOf(Certificate certificate) => Header.Read(certificate.Header)!;

    public static string Usertext(string name, int number) => Formulas.Hash($"{name} {number}");

    public static List<string> Faults(IEnumerable<Certificate> ledger)
    {
        var check = new LedgerCheck(TestTable.Key.PublicKey);
        return [.. ledger.SelectMany(certificate => check.Add(certificate).Faults)];
    }

    public TrayEntry Entry(int number) => new LedgerCheck().Add(Certificate.Read(Ledger[number])).Entry!;

    public Refusal? Send(string name, string message) =>
        Apply(new TableInput.Command(name, TableCommandParser.Parse(message).Value!)).Refusal;

    public void Must(string name, params string[] messages) =>
        Assert.All(messages, message => Assert.Null(Send(name, message)));

    public void Pledge(int number, params string[] names) =>
        Array.ForEach(names, name =>
            Must(name, $"pledge {number} {Formulas.Digest(Table.Id, name, Usertext(name, number))}")
        );

    public void Reveal(int number, params string[] names) =>
        Array.ForEach(names, name => Must(name, $"reveal {number} {Usertext(name, number)}"));

    /// <summary>Pledges and reveals for the roll that is being called.</summary>
    public void Contribute(params string[] names)
    {
        int number = Ledger.Count + 1;
        Pledge(number, names);
        Reveal(number, names);
    }

    public void Wait(double seconds)
    {
        Now += TimeSpan.FromSeconds(seconds);
        Apply(new TableInput.Tick());
    }

    /// <summary>What a name has been sent since this was last asked.</summary>
    public List<string> Heard(string name) => _heard.Remove(name, out var lines) ? lines : [];

    public List<string> Recap(string name) => [.. Table.BacklogOf(Table.ViewerOf(name)).Select(line => $"{line}")];

    public TableReply Apply(TableInput input)
    {
        string? sender = (input as TableInput.Command)?.Sender;
        var (reply, told) = Step(_steady, input, sender);
        var (_, toldAfterRebuilding) = Step(_rebuilt, input, sender);
        Assert.Equal(told, toldAfterRebuilding);
        Assert.Equal(_steady.Checkpoint(), _rebuilt.Checkpoint());

        told.ForEach(line => (_heard[line.Name] = _heard.GetValueOrDefault(line.Name, [])).Add(line.Text));
        foreach (var (number, json) in _steady.Ledger.Take())
        {
            Ledger[number] = json;
        }

        if (_steady.Checkpoint() is { } checkpoint)
        {
            _rebuilt = Table.Replay([.. _opening, JournalEntry.Write(checkpoint, Now)], TestTable.Key);
        }

        return reply;
    }

    private (TableReply Reply, List<(string Name, string Text)> Told) Step(
        Table table,
        TableInput input,
        string? sender
    )
    {
        int from = table.History.Count;
        var before = table.Checkpoint();
        var viewers = table.People.ToDictionary(name => name, table.ViewerOf);
        var reply = table.Apply(input, Now);
        Assert.Null(table.Fault);
        Assert.True(reply.Changed || before == table.Checkpoint(), "An input that is not journaled changed the tray.");

        foreach (string name in table.People.Where(name => table.ViewerOf(name).Member is not null))
        {
            viewers[name] = table.ViewerOf(name);
        }

        var told = (reply.Answers ?? []).Select(line => (sender!, $"{line}")).ToList();
        foreach (var (name, viewer) in viewers.OrderBy(viewer => viewer.Key, StringComparer.Ordinal))
        {
            told.AddRange(table.History.SeenBy(viewer, from).Select(line => (name, $"{line}")));
        }

        return (reply, told);
    }
}
