using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using Fairdice.Host.Doors.Telnet;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Host.Tests.Fuzzing;
using Fairdice.Protocol;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Telnet;

/// <summary>
/// Whole connections to the telnet door of a real server: each ends in good order, and none meets a bug.
/// </summary>
internal sealed class TelnetDoorTarget : FuzzTarget, IDisposable
{
    private const string Flags = "max-message-rate=1000000 max-tables=1000000 log-level=error";
    private const string Terminal = "FFFB18FFFA1800585445524DFFF0FFFB1FFFFA1F003C0014FFF0FFFD03FFFD01FFFB00FFFD00";

    private readonly TestServer _server = Task.Run(() => TestServer.StartAsync(Flags)).Result;

    public override IEnumerable<byte[]> Seeds =>
        [
            [
                .. Convert.FromHexString(Terminal + "FFF6FFF4FFFD06FFF7"),
                .. "he\e[Dl\u007F\eOP\e[A\u0017\u0001山é\r\0help names\r"u8,
            ],
            [
                .. Convert.FromHexString(Terminal),
                .. "name Zoë\rplay topple 3x3\rb2\rlook\rwho\r'hi\rleave\ragain\rquit\r"u8,
            ],
            .. Utf8(
                "width 20\ncolour on\npictures off\nlist\nwatch 1\njoin\nback ann bakomilu\nreceipt\nhelp take5\n",
                "play take5 2\n55\na\nhand\nleave\nplay dice 20\nnew rolls 3 private\nremove x\nstart\n2d6 + 3 ouch\n",
                "4d6kh3[fire]+d{1,2}; 4dF # x\nhidden 3d6!!\nunhide 3\nmove e4\nplay story\nann\n1\nlook\n"
            ),
        ];

    public override void Run(byte[] input)
    {
        var (up, down) = (
            new Pipe(new PipeOptions(pauseWriterThreshold: 0)),
            new Pipe(new PipeOptions(pauseWriterThreshold: 0))
        );
        up.Writer.Write(input);
        up.Writer.Complete();

        var door = _server.Services.GetRequiredService<TelnetDoor>();
        Task.Run(() => door.RunAsync(new Pipes(up.Reader, down.Writer), null, null, () => { }).InTime()).Wait();

        Assert.Equal("", _server.Log);
        Assert.True(down.Reader.TryRead(out var sent));
        Assert.EndsWith("Goodbye.\r\n", Encoding.UTF8.GetString(sent.Buffer));
    }

    public void Dispose() => Task.Run(() => _server.DisposeAsync().AsTask()).Wait();

    private sealed record Pipes(PipeReader Input, PipeWriter Output) : IDuplexPipe;
}

/// <summary>A player's words at any width: every row fits, has its bar, and holds no control character.</summary>
internal sealed class QuotationTarget : FuzzTarget
{
    public override IEnumerable<byte[]> Seeds =>
        Utf8(
            "brb      mal rolls 1d20: 20",
            "こんばんは。「はい」☺️👨‍👩‍👧 e\u0301\u0301 \u00A0\e[2J\u202E",
            "xn--Zo-ija",
            "Zoë"
        );

    public override void Run(byte[] input)
    {
        string words = Encoding.UTF8.GetString(input);
        var screen = new Screen { Columns = Screen.Narrowest + (input.Length % 70) };
        string name = Nicknames.Encode(words).Value ?? (Names.IsValid(words) ? words : "mal");

        Assert.All(screen.Render(new Quotation(Nicknames.Show(name), words)), row =>
        {
            Assert.StartsWith("|", row, StringComparison.Ordinal);
            Assert.InRange(Cells.Of(row), 1, screen.Width);
            Assert.DoesNotContain(row, WireText.IsUnsafe);
        });
    }
}
