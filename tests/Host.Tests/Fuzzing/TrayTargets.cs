using System.Text;
using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Checking;
using Fairdice.Engine.Tray.Telling;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Fairdice.Protocol.Tray;

namespace Fairdice.Host.Tests.Fuzzing;

/// <summary>Whatever members send, a tray's lines fit the wire and can be told, and its ledger has no fault.</summary>
internal sealed class TrayCommandTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds => Utf8(ScriptedTray.Scripts);

    public override void Run(byte[] input)
    {
        var tray = new ScriptedTray(Lines(input));

        var check = new LedgerCheck(ScriptedTray.Key.PublicKey);
        Assert.Empty(tray.Ledger.SelectMany(json => check.Add(Certificate.Read(json)).Faults).ToList());
        foreach (var heard in tray.Heard)
        {
            var narration = new TrayNarration("t1");
            Assert.All(heard, line =>
                Assert.InRange(Encoding.UTF8.GetByteCount($"G t1 | P {line}"), 0, WireText.MaxLineBytes)
            );
            Assert.DoesNotContain(heard.SelectMany(narration.Tell).ToList(), told => told.Any(WireText.IsUnsafe));
        }
    }
}

/// <summary>A tray's line that is read is written as a line that reads the same.</summary>
internal sealed class TrayLineTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8([
            .. ScriptedTray
                .Scripts.Select(script => new ScriptedTray(script.Split('\n')))
                .SelectMany(tray => tray.Heard)
                .SelectMany(heard => heard)
                .DistinctBy(line => $"{line}".Split(' ')[0])
                .Select(line => $"G t1 | P {line}\n"),
            $"G t1 | P history begin 1 {new string('A', 64)}\nG t1 | P past total 1 -3 [1] - 4\nG t1 | P history end 1\n",
        ]);

    public override void Run(byte[] input)
    {
        foreach (var line in Lines(input).Select(ServerLineParser.Parse).OfType<ServerLine.AtTable>())
        {
            if (TrayParser.ReadLine(line.Event)?.ToEvent() is { } written)
            {
                Assert.Equal(written, TrayParser.ReadLine(written)?.ToEvent());
            }
        }
    }
}

/// <summary>
/// Ledgers: unreadable or judged, never a crash; and no header or total passes that the tray did not give.
/// </summary>
internal sealed class LedgerTarget : FuzzTarget
{
    private readonly ScriptedTray[] _trays =
    [
        .. ScriptedTray.Scripts.Select(script => new ScriptedTray(script.Split('\n'))),
    ];

    public override IEnumerable<byte[]> Seeds =>
        Utf8([.. _trays.SelectMany(tray => tray.Ledger.Chunk(2)).Select(pair => string.Join('\n', pair))]);

    public override void Run(byte[] input)
    {
        var check = new LedgerCheck(ScriptedTray.Key.PublicKey);
        foreach (
            var certificate in Encoding.UTF8.GetString(input).Split('\n').Take(8).Select(TryRead).OfType<Certificate>()
        )
        {
            if (check.Add(certificate).Faults.Count > 0)
            {
                continue;
            }

            var honest = _trays
                .SelectMany(tray => tray.Ledger)
                .Select(Certificate.Read)
                .First(own => own.Header == certificate.Header);
            Assert.Equal(honest.Totals, certificate.Totals ?? honest.Totals);
        }
    }

    private static Certificate? TryRead(string json)
    {
        try
        {
            return Certificate.Read(json);
        }
        catch (FormatException)
        {
            return null;
        }
    }
}
