using System.Net.WebSockets;
using Fairdice.ClientLib;

namespace Fairdice.Host.Tests.WebSockets;

public sealed class TextSocketTests
{
    [Fact]
    public async Task The_transcript_is_the_same_as_over_TCP()
    {
        string[] lines = ["login alice", "nonsense", "play rolls", "roll 2d6 héllo", "closing", "quit"];
        await using var one = await TestServer.StartAsync("insecure-seed=1");
        await using var other = await TestServer.StartAsync("insecure-seed=1");
        using var tcp = await one.ConnectAsync();
        using var socket = await SocketClient.ConnectAsync(other, "/ws");

        await tcp.SendAsync(lines);
        await socket.SendAsync(string.Join('\n', lines));

        var messages = await socket.ReadToEndAsync();
        Assert.All(messages, message => Assert.EndsWith("\r\n", message));
        Assert.Contains(messages, message => message.Contains("rolled 1", StringComparison.Ordinal));
        Assert.Equal(await tcp.ReadToEndAsync(), LinesOf(messages));
        Assert.Equal("1000", socket.Closed);
    }

    [Fact]
    public async Task A_message_ends_its_line_however_it_is_cut_into_frames()
    {
        var lines = await TalkAsync(async socket =>
        {
            await socket.SendAsync("pi", isLast: false);
            await socket.SendAsync("ng", isLast: false);
            await socket.SendAsync("");
            await socket.SendAsync("");
            await socket.SendAsync("ping\r\nping\n"u8.ToArray(), WebSocketMessageType.Binary);
        });

        Assert.Equal(["pong", "pong", "pong", "bye"], lines);
    }

    [Fact]
    public async Task A_huge_line_and_one_that_is_not_UTF8_each_get_one_error()
    {
        var lines = await TalkAsync(async socket =>
        {
            await socket.SendAsync(new string('x', 1_000_000));
            await socket.SendAsync([(byte)'a', 0xC3, 0x28], WebSocketMessageType.Binary);
        });

        Assert.Equal(
            ["error too-long", "error syntax", "bye"],
            lines.Select(line => string.Join(' ', line.Split(' ').Take(2)))
        );
    }

    [Fact]
    public async Task Telnet_negotiation_is_not_answered_but_refused_as_bad_UTF8()
    {
        await using var server = await TestServer.StartAsync();
        using var socket = await SocketClient.ConnectAsync(server, "/ws");
        await socket.ReadAsync();

        await socket.SendAsync([0xFF, 0xFD, 0x06], WebSocketMessageType.Binary);

        Assert.StartsWith("error syntax the line is not UTF-8", await socket.ReadAsync());
    }

    [Fact]
    public async Task The_password_is_asked_for_inside_the_protocol()
    {
        var lines = await TalkAsync(socket => socket.SendAsync("list\npassword pw\nlist"), "password=pw");

        Assert.Equal(["error bad-password this server needs `password TEXT` first", "ok", "end", "bye"], lines);
    }

    [Fact]
    public async Task A_quiet_client_need_not_answer_pings()
    {
        await using var server = await TestServer.StartAsync();
        using var socket = await SocketClient.ConnectAsync(server, "/ws");
        await socket.SendAsync("ping");
        await socket.ReadAsync();
        await socket.ReadAsync();

        await server.AdvanceAsync(TimeSpan.FromMinutes(10));
        await socket.SendAsync("ping");

        Assert.Equal("pong\r\n", await socket.ReadAsync());
    }

    [Fact]
    public async Task A_stopping_server_says_so()
    {
        await using var server = await TestServer.StartAsync();
        using var socket = await SocketClient.ConnectAsync(server, "/ws");
        await socket.SendAsync("ping");
        await socket.ReadAsync();
        await socket.ReadAsync();

        await server.RestartAsync();

        Assert.Equal(["bye stopping\r\n"], await socket.ReadToEndAsync());
        Assert.Equal("1001 The server is stopping", socket.Closed);
    }

    [Fact]
    public async Task A_client_that_never_reads_is_cut_off()
    {
        await using var server = await TestServer.StartAsync("max-queue-bytes=65536");
        using var socket = await SocketClient.ConnectAsync(server, "/ws");
        await socket.ReadAsync();
        await socket.SendAsync("room r");
        await socket.ReadAsync();
        using var sender = await SocketClient.ConnectAsync(server, "/g/r");
        using var http = new HttpClient { BaseAddress = server.Http };

        for (
            int sent = 0;
            (await http.GetStringAsync("/metrics")).Contains("slow_readers_total 0", StringComparison.Ordinal);
            sent++
        )
        {
            Assert.InRange(sent, 0, 2000);
            await sender.SendAsync($"\"{new string('x', 60_000)}\"");
        }

        await socket.ReadToEndAsync();
        Assert.Equal("", socket.Closed);
    }

    [Theory]
    [InlineData("")]
    [InlineData("/ws")]
    public async Task The_client_library_plays_through_a_ws_address(string path)
    {
        await using var server = await TestServer.StartAsync();
        await using var client = await FairdiceClient
            .ConnectAsync($"ws://{server.AddressOf("http")}{path}", "alice")
            .InTime();
        var seat = await client.JoinAsync(await client.NewTableAsync("rolls", "size=1").InTime()).InTime();
        await seat.WaitForStartAsync().InTime();

        await seat.RollAsync("shuffle:500").InTime();

        Assert.Equal(Protocol.Verdict.Fair, (await seat.CloseAsync().InTime()).Verdict);
    }

    [Fact]
    public async Task A_plain_request_is_told_what_the_path_is_for()
    {
        await using var server = await TestServer.StartAsync();
        using var http = new HttpClient { BaseAddress = server.Http };

        using var response = await http.GetAsync("/ws");

        Assert.Equal(
            (400, "error syntax /ws speaks the text protocol over a WebSocket\n"),
            ((int)response.StatusCode, await response.Content.ReadAsStringAsync())
        );
    }

    private static string[] LinesOf(IEnumerable<string> messages) => string.Concat(messages).Split("\r\n")[..^1];

    private static async Task<string[]> TalkAsync(Func<SocketClient, Task> talk, string flags = "")
    {
        await using var server = await TestServer.StartAsync(flags);
        using var socket = await SocketClient.ConnectAsync(server, "/ws");
        await socket.ReadAsync();
        await talk(socket);
        await socket.SendAsync("quit");
        return LinesOf(await socket.ReadToEndAsync());
    }
}
