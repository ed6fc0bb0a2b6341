using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Engine;

namespace Fairdice.Host.Tests.Telnet;

public sealed partial class TerminalTests
{
    [Theory]
    [InlineData("FFFD22", "FFFC22")] // DO LINEMODE: WONT
    [InlineData("FFFB27", "FFFE27")] // WILL NEW-ENVIRON: DONT
    [InlineData("FFFD01", "FFFC01")] // DO ECHO, from a terminal that has not said that it can redraw: WONT
    [InlineData("FFFB03FFFB03", "FFFD03")] // WILL SUPPRESS-GO-AHEAD twice: one DO
    [InlineData("FFFB03FFFC03FFFC03", "FFFD03FFFE03")]
    [InlineData("FFFE22FFFC22FFFB00FFFD00", "")] // Nothing changes, or these answer the server's own requests.
    public async Task Options_are_answered_as_RFC_854_says(string sent, string answer)
    {
        await using var server = await TestServer.StartAsync();
        using var terminal = await TerminalClient.ConnectAsync(server, columns: null);
        Assert.StartsWith("FFFD18", Convert.ToHexString(await terminal.ExchangeAsync()));
        Assert.Equal("FFFD1FFFFD00FFFB00", Convert.ToHexString(await terminal.ExchangeAsync(0xFF, 0xFC, 0x18)));

        Assert.Equal(answer, Convert.ToHexString(await terminal.ExchangeAsync(Convert.FromHexString(sent))));
    }

    [Theory]
    [InlineData("XTERM-256COLOR", true, true)]
    [InlineData("Mudlet", true, false)]
    [InlineData("DUMB", false, false)]
    public async Task Colour_and_echo_follow_the_terminals_type(string type, bool hasColour, bool isEchoed)
    {
        await using var server = await TestServer.StartAsync();
        using var terminal = await TerminalClient.ConnectAsync(server, columns: null);
        byte[] sent =
        [
            0xFF,
            0xFB,
            24,
            0xFF,
            0xFA,
            24,
            0,
            .. Encoding.ASCII.GetBytes(type),
            0xFF,
            0xF0,
            .. "help\r\n"u8,
        ];

        string received = Encoding.Latin1.GetString(await terminal.ExchangeAsync(sent));

        Assert.Equal(hasColour, received.Contains('\e'));
        Assert.Equal(isEchoed, received.Contains("\u00FF\u00FB\u0001", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("say a\eOPb\e[15~c\e[[Ad", "abcd")]
    [InlineData("say ac\e[Db\e[Cd", "abcd")]
    [InlineData("ay xbcd\u0001s\e[C\e[C\e[C\e[3~a\u0005", "abcd")]
    [InlineData("say wrong \u0017abce\u0308\u007Fd", "abcd")]
    [InlineData("quit\u0003quit\u0015say Über “ok”", "Über “ok”")]
    [InlineData("say ab\rsay x\r\e[A\e[A\e[A\e[Bcd", "abcd")]
    public async Task Keys_edit_the_line(string keys, string said)
    {
        await using var server = await TestServer.StartAsync();
        using var terminal = await SeatedAsync(server);

        Assert.Equal($"| you: {said}", (await terminal.TypeAsync(keys))[^1]);
    }

    [Fact]
    public async Task News_arrives_above_a_half_typed_line()
    {
        await using var server = await TestServer.StartAsync();
        using var ann = await TerminalClient.ConnectAsync(server, 80);
        using var bob = await TerminalClient.ConnectAsync(server, 80);
        await ann.TypeAsync("new rolls 3 game=g");
        await ann.PressAsync("say half");

        await bob.TypeAsync("join g");

        Assert.Equal(["guest-2 sits down. 2 of 3 seats taken."], await ann.PressAsync());
        Assert.Equal("lobby> say half", ann.Prompt);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public async Task A_synch_leaves_the_next_line_whole(int urgentByte)
    {
        await using var server = await TestServer.StartAsync();
        using var terminal = await SeatedAsync(server);
        byte[] dataMark = [0xFF, 0xF2];

        for (int index = 0; index < dataMark.Length; index++)
        {
            terminal.Socket.Send(dataMark, index, 1, index == urgentByte ? SocketFlags.OutOfBand : SocketFlags.None);
        }

        Assert.Equal("| you: whole", (await terminal.TypeAsync("say whole"))[^1]);
    }

    [Theory]
    [InlineData("FFF6", "Yes, the server is here.")]
    [InlineData("73617920E90D", "the line is not UTF-8")]
    public async Task Other_bytes_get_an_answer(string sent, string answer)
    {
        await using var server = await TestServer.StartAsync();
        using var terminal = await SeatedAsync(server);

        Assert.Contains(answer, Encoding.UTF8.GetString(await terminal.ExchangeAsync(Convert.FromHexString(sent))));
    }

    [Fact]
    public async Task A_story_too_long_to_draw_at_once_comes_whole_and_before_its_question()
    {
        await using var server = await TestServer.StartAsync();
        string[] words = [.. Enumerable.Range(0, 8000).Select(number => $"w{number}")];
        using var author = await server.ConnectAsync();
        string grammar = $"random @start => {{{string.Join(' ', words)} @end}}\n@end => {{Stay|Go}}\n";
        string hash = (await author.AskAsync(Operations.Greed.Upload(grammar)))[^1].Split(' ')[2];
        using var terminal = await TerminalClient.ConnectAsync(server, columns: 60);

        var rows = await terminal.TypeAsync($"play story grammar={hash}");

        var story = rows.FindAll(row => row.StartsWith("  w", StringComparison.Ordinal));
        Assert.Equal(words, story.SelectMany(row => row.Split(' ')).Where(word => word.StartsWith('w')));
        Assert.All(story, row => Assert.InRange(row.Length, 1, 59));
        Assert.Contains(rows[rows.IndexOf(story[^1])..], row => row.Contains("Stay"));
    }

    [Theory]
    [InlineData("take5 win_score=20", 60)]
    [InlineData("take5 10 win_score=10", 30)]
    [InlineData("topple 4x4", 60)]
    [InlineData("topple 12x2", 24)]
    [InlineData("story", 60)]
    [InlineData("story split", 40)]
    [InlineData("story tall-tale", 80)]
    [InlineData("dice d100", 60)]
    public async Task A_game_is_played_from_the_screen_alone_to_a_sound_receipt(string game, int columns)
    {
        await using var server = await TestServer.StartAsync("insecure-seed=1");
        using var terminal = await TerminalClient.ConnectAsync(server, columns);
        await terminal.PressAsync();
        var rows = await terminal.TypeAsync($"play {game}");

        for (int moves = 0; terminal.Prompt != "> "; moves++)
        {
            Assert.InRange(moves, 0, 1000);
            rows.AddRange(await terminal.TypeAsync(MoveFrom(await terminal.TypeAsync("look"), terminal.Prompt)));
        }

        rows.AddRange(await terminal.TypeAsync("receipt"));
        Assert.All(rows.Where(row => !row.Contains("> ")), row => Evening.AssertFits(row, columns));
        Assert.DoesNotContain(rows, row => row.Contains("| P ") || row.StartsWith("Sorry", StringComparison.Ordinal));
        using var http = new HttpClient();
        byte[] receipt = await http.GetByteArrayAsync(
            rows.Single(row => row.StartsWith("http://", StringComparison.Ordinal))
        );
        var report = ReceiptVerifier.Verify(receipt, rows.Single(row => Key().IsMatch(row)));
        Assert.True(report.IsSound);
        Assert.Equal(Protocol.Verdict.Fair, report.Receipt.Verdict);
    }

    [Fact]
    public async Task The_server_goes_on_without_this_door_only_if_nobody_chose_its_port()
    {
        using var taken = new TcpListener(IPAddress.Loopback, 0);
        taken.Start();
        int port = ((IPEndPoint)taken.LocalEndpoint).Port;
        string others = string.Join(
            ' ',
            Server.Features.Doors.Where(door => door.Name != "telnet").Select(door => $"{door.Name}-port=0")
        );

        await using var server = await TestServer.StartAsync($"port={port - 6} {others}");

        Assert.Contains($"The telnet door stays shut, as port {port} is taken", server.Log);
        await Assert.ThrowsAsync<Host.Operations.PlainException>(() => TestServer.StartAsync($"telnet-port={port}"));
    }

    [GeneratedRegex("^[0-9A-F]{64}$")]
    private static partial Regex Key();

    [GeneratedRegex(@"such as `(\w+)`|take one: `(A)`|^ {3}([0-9])  \S", RegexOptions.Multiline)]
    private static partial Regex Offer();

    private static string MoveFrom(List<string> screen, string prompt)
    {
        var offer = Offer()
            .Match(string.Join(prompt.StartsWith("story", StringComparison.Ordinal) ? '\n' : ' ', screen));
        return offer.Success ? offer.Groups.Values.Skip(1).First(group => group.Success).Value : "Ishmael";
    }

    private static async Task<TerminalClient> SeatedAsync(TestServer server)
    {
        var terminal = await TerminalClient.ConnectAsync(server, 80);
        await terminal.TypeAsync("play rolls");
        return terminal;
    }
}
