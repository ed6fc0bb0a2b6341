using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Host.Tests.Fuzzing;

/// <summary>
/// A tray that ann has made, driven by lines of the form <c>NAME COMMAND</c>. No fuzzer could guess a hash, so
/// <c>NAME pledges K</c> and <c>NAME reveals K</c> stand for honest ones. <c>NAME away</c> and <c>NAME waits</c> do as
/// they say.
/// </summary>
internal sealed class ScriptedTray
{
    public static readonly SigningKey Key = new(new byte[32]);

    public static readonly string[] Scripts =
    [
        "ann join request check\nbob join request trust\nbob roll 2d6+3 hit\nann pledges 3\nann reveals 3\nbob say hi\nann close",
        "ann join request person\nann roll hidden 2#d20\nann secret request 2\nann unhide 2\nann once a1 move e4\nann closing",
        "bob join request check\nbob roll d6\nbob pledges 2\nbob waits\nbob away\nann lock\ncy join request person\nann remove bob",
        "ann join request trust\nbob join request person\nann handover bob\nbob unlock\nbob roll pick:2:9\nbob history request 1 2",
        "ann join request person\nbob join request person\nann deck d a*3 b\nann deal d bob 3\nbob show d a\nbob discard d #2\nann turn d\nann audit d",
        "ann join request person\nbob join request person\nann seal r bob = x\nbob seal r ann = y\nbob seal r ann = z\nann drop r\nbob deck d 9\nann close",
    ];

    private const int MostLines = 24;

    private readonly Table _table = new(new TableSetup("t1", Names.House, new byte[32]) { Maker = "ann" }, Key);
    private readonly SortedDictionary<long, string> _ledger = [];
    private DateTimeOffset _now = DateTimeOffset.UnixEpoch;

    public ScriptedTray(IEnumerable<string> script)
    {
        Apply(new TableInput.OpenHouse("tray", Terms.Empty, FillWithBots: false));
        foreach (string line in script.Take(MostLines))
        {
            if (line.Split(' ', 2) is [var name and ("ann" or "bob" or "cy"), var command])
            {
                Play(name, command);
            }
        }
    }

    /// <summary>Each certificate, as JSON.</summary>
    public IEnumerable<string> Ledger => _ledger.Values;

    /// <summary>Every line that each member was sent, one member after another.</summary>
    public List<List<TableEvent>> Heard { get; } =
    [
        [],
        [],
        [],
    ];

    private void Play(string name, string command)
    {
        if (command == "away")
        {
            Apply(new TableInput.Presence(name, IsAway: true));
        }
        else if (command == "waits")
        {
            _now += TimeSpan.FromMinutes(1);
            Apply(new TableInput.Tick());
        }
        else if (TableCommandParser.Parse(Expand(name, command)).Value is { } parsed and not TableCommand.Opening)
        {
            Apply(new TableInput.Command(name, parsed));
        }
    }

    private string Expand(string name, string command) =>
        command.Split(' ') switch
        {
            ["pledges", var k] => $"pledge {k} {Formulas.Digest(_table.Id, name, Formulas.Hash(name + k))}",
            ["reveals", var k] => $"reveal {k} {Formulas.Hash(name + k)}",
            _ => command,
        };

    private void Apply(TableInput input)
    {
        int told = _table.History.Count;
        var reply = _table.Apply(input, _now);
        Assert.True(_table.Fault is null, _table.Fault?.ToString());
        foreach (var (name, heard) in ((string[])["ann", "bob", "cy"]).Zip(Heard))
        {
            heard.AddRange(name == (input as TableInput.Command)?.Sender ? reply.Answers ?? [] : []);
            heard.AddRange(_table.History.SeenBy(_table.ViewerOf(name), told));
        }

        foreach (var (number, certificate) in _table.Ledger.Take())
        {
            _ledger[number] = certificate;
        }
    }
}
