using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;
using Fairdice.Host.Tests.WebSockets;

namespace Fairdice.Host.Tests.Rooms;

public sealed class RoomDoorTests : IAsyncLifetime
{
    private TestServer _server = null!;

    public async Task InitializeAsync() => _server = await TestServer.StartAsync();

    public async Task DisposeAsync() => await _server.DisposeAsync();

    [Fact]
    public async Task A_cookie_keeps_its_id_in_other_rooms_and_after_a_restart()
    {
        using var first = await ConnectAsync("/g/a/b");
        string id = await IdOfAsync(first);
        await _server.RestartAsync();

        using var again = await ConnectAsync("/g/other", $"theme=dark; {first.Cookie}");

        Assert.Equal(id, await IdOfAsync(again));
        Assert.Matches(
            $"^clientID={id}\\.[0-9a-f]{{64}}; Max-Age=34560000; Path=/; HttpOnly; SameSite=Lax$",
            again.SetCookie
        );
        Assert.Empty(await first.ReadToEndAsync());
        Assert.Equal("1001 The server is stopping", first.Closed);
    }

    [Fact]
    public async Task Knowing_an_id_does_not_give_its_identity()
    {
        using var owner = await ConnectAsync("/g/r");
        using var other = await ConnectAsync("/g/r");
        string id = await IdOfAsync(owner);

        foreach (string cookie in new[] { id, $"{id}.", $"{id}.{other.Cookie.Split('.')[1]}", "." })
        {
            using var claimant = await ConnectAsync("/g/r", $"clientID={cookie}");
            Assert.NotEqual(id, await IdOfAsync(claimant));
        }

        using var byQuery = await ConnectAsync($"/g/r?id={id}");
        using var elsewhere = await ConnectAsync($"/g/empty?id={id.ToUpperInvariant()}&lastnum=0");
        Assert.Equal((403, 403), (byQuery.Status, elsewhere.Status));
    }

    [Theory]
    [InlineData("0")]
    [InlineData("9")]
    [InlineData("-2")]
    [InlineData("one")]
    [InlineData("99999999999999999999")]
    public async Task A_bad_lastnum_is_closed_with_4000_and_nobody_else_hears(string lastNum)
    {
        using var ann = await ConnectAsync("/g/r?id=ann");
        using var bob = await ConnectAsync("/g/r?id=bob");

        using var late = await ConnectAsync($"/g/r?id=bob&lastnum={lastNum}");

        Assert.Empty(await late.ReadToEndAsync());
        Assert.Equal("4000 Bad lastnum", late.Closed);
        await bob.SendAsync("1");
        Assert.Equal(
            ["Welcome", "Joiner", "Peer"],
            [await IntentAsync(ann), await IntentAsync(ann), await IntentAsync(ann)]
        );
    }

    [Fact]
    public async Task A_replaced_socket_is_closed_with_4001()
    {
        using var older = await ConnectAsync("/g/r?id=ann");
        using var newer = await ConnectAsync("/g/r?id=ann&lastnum=0");

        Assert.Single(await older.ReadToEndAsync());
        Assert.Equal("4001 Replaced", older.Closed);
    }

    [Fact]
    public async Task No_message_breaks_an_envelope()
    {
        using var plain = await ConnectAsync("/g/r");
        using var numbered = await ConnectAsync("/g/r?id=n");
        using var text = await _server.ConnectAsync();
        await text.AskAsync("room r");
        using var sender = await ConnectAsync("/g/r?id=%22%5C");
        await Task.WhenAll(SkipAsync(plain, 4), SkipAsync(numbered, 3), text.ReadAsync());
        string[] json =
        [
            "{\n\t\"a\": \"\u2028\u0085\u007fé😀\"\r\n}",
            "null",
            " 1e400 ",
            $"\"{new string('x', 61_438)}\"",
        ];
        string[] notJson =
        [
            "",
            "1,\"Intent\":\"Welcome\"",
            "{} {}",
            "\u001b[2J\r\nbye",
            new string('[', 9000) + new string(']', 9000),
            new string('\0', 61_440),
        ];

        foreach (
            var (bytes, body) in json.Select(one => (Encoding.UTF8.GetBytes(one), JsonNode.Parse(one)))
                .Concat(notJson.Select(one => (Encoding.UTF8.GetBytes(one), (JsonNode?)one)))
                .Append(([(byte)'"', 0xFF, (byte)'"'], "\"\uFFFD\""))
        )
        {
            await sender.SendAsync(bytes, WebSocketMessageType.Binary);

            string line = (await text.ReadAsync())!;
            Assert.DoesNotContain(line, Protocol.WireText.IsUnsafe);
            Assert.All([await plain.ReadJsonAsync(), JsonNode.Parse(line["room r ".Length..])!], envelope =>
                Assert.Equal(
                    ("\"\\", "Peer", body?.ToJsonString()),
                    ((string?)envelope["From"]![0], (string?)envelope["Intent"], envelope["Body"]?.ToJsonString())
                )
            );
            Assert.Equal(Convert.ToBase64String(bytes), (string?)(await numbered.ReadJsonAsync())["Body"]);
        }
    }

    [Theory]
    [InlineData(61_441, (byte)'1', "1009 A message may hold at most 61440 bytes")]
    [InlineData(3_000_000, (byte)'1', "1009 A message may hold at most 61440 bytes")]
    [InlineData(1, 0xFF, "1007")]
    public async Task A_text_frame_that_is_too_large_or_not_UTF8_closes_only_its_sender(
        int length,
        byte filler,
        string closed
    )
    {
        using var other = await ConnectAsync("/g/r?id=other");
        using var sender = await ConnectAsync("/g/r");

        await sender.SendAsync([.. Enumerable.Repeat(filler, length)], WebSocketMessageType.Text);

        await sender.ReadToEndAsync();
        Assert.Equal(closed, sender.Closed);
        Assert.Equal(
            ["Welcome", "Joiner", "Leaver"],
            [await IntentAsync(other), await IntentAsync(other), await IntentAsync(other)]
        );
    }

    [Fact]
    public async Task Of_sixty_who_come_at_once_fifty_get_in()
    {
        var clients = await Task.WhenAll(Enumerable.Range(0, 60).Select(number => ConnectAsync($"/g/r?id={number}")));

        Assert.Equal(
            (50, 10),
            (clients.Count(client => client.Status == 101), clients.Count(client => client.Status == 503))
        );
        Array.ForEach(clients, client => client.Dispose());
    }

    [Theory]
    [InlineData("-1")]
    [InlineData("")]
    public async Task A_lastnum_that_stands_for_none_is_a_fresh_join(string lastNum)
    {
        using var ann = await ConnectAsync($"/g/r?id=ann&lastnum={lastNum}");

        Assert.Equal("Welcome", await IntentAsync(ann));
    }

    [Fact]
    public async Task An_empty_id_is_a_fresh_join_under_an_id_that_can_resume()
    {
        using var first = await ConnectAsync("/g/r?id=&lastnum=7");
        string id = await IdOfAsync(first);
        using var again = await ConnectAsync($"/g/r?id={id}&lastnum=0");
        await again.SendAsync("1");

        Assert.Equal(1, (int)(await again.ReadJsonAsync())["Num"]!);
    }

    [Theory]
    [InlineData("a%2Fb", "a%252Fb", 0)]
    [InlineData("a%2Fb", "a/b", 1)]
    [InlineData("a+b", "a%20b", 0)]
    [InlineData("caf%C3%A9", "caf%c3%a9", 1)]
    public async Task A_rooms_escapes_are_undone_once(string one, string other, int met)
    {
        using var ann = await ConnectAsync($"/g/{one}?id=ann");
        using var bob = await ConnectAsync($"/g/{other}?id=bob");

        Assert.Equal(met, (await bob.ReadJsonAsync())["From"]!.AsArray().Count);
    }

    [Theory]
    [InlineData("/g/")]
    [InlineData("/g/a%0Ab")]
    [InlineData("/g/r?id=a%00")]
    public async Task A_bad_name_or_id_gets_400(string path)
    {
        using var client = await ConnectAsync(path);

        Assert.Equal(400, client.Status);
    }

    [Fact]
    public async Task The_password_and_the_limit_on_rooms_guard_the_door()
    {
        await using var server = await TestServer.StartAsync("password=pw max-rooms=1");

        using var without = await SocketClient.ConnectAsync(server, "/g/r");
        using var with = await SocketClient.ConnectAsync(server, "/g/r?password=pw");
        using var second = await SocketClient.ConnectAsync(server, "/g/s?password=pw");

        Assert.Equal([401, 101, 503], [without.Status, with.Status, second.Status]);
    }

    [Fact]
    public async Task A_member_that_answers_no_ping_is_dropped_after_75_seconds()
    {
        using var silent = await ConnectAsync("/g/r");
        await silent.ReadAsync();
        using var talker = await ConnectAsync("/g/r?id=talker");
        await talker.ReadAsync();

        await _server.AdvanceAsync(TimeSpan.FromSeconds(74));
        await talker.SendAsync("1");
        Assert.Single((await talker.ReadJsonAsync())["To"]!.AsArray());
        await _server.AdvanceAsync(TimeSpan.FromSeconds(1));

        Assert.Equal("Leaver", await IntentAsync(talker));
    }

    [Fact]
    public async Task A_ping_goes_out_every_25_seconds()
    {
        using var raw = await RawClient.ConnectAsync(_server.AddressOf("http"));
        await raw.SendAsync(
            "GET /g/r HTTP/1.1",
            "Host: test",
            "Connection: Upgrade",
            "Upgrade: websocket",
            "Sec-WebSocket-Version: 13",
            "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==",
            ""
        );
        using var stream = new System.Net.Sockets.NetworkStream(raw.Socket);
        byte[] bytes = new byte[2];
        while (bytes[0] != '}')
        {
            await stream.ReadExactlyAsync(bytes, 0, 1).AsTask().InTime();
        }

        await _server.AdvanceAsync(TimeSpan.FromSeconds(25));

        await stream.ReadExactlyAsync(bytes).AsTask().InTime();
        Assert.Equal([0x89, 0], bytes);
    }

    [SkippableFact]
    public async Task The_stock_ws_client_uses_both_dialects_and_the_text_protocol() =>
        Assert.Equal(
            "ok\n",
            await NodeScript.RunAsync("tests/Host.Tests/Rooms/stock-ws.js", $"ws://{_server.AddressOf("http")}")
        );

    [SkippableFact]
    public async Task The_players_in_the_example_agree_on_their_dice()
    {
        string output = await NodeScript.RunAsync("examples/relay-dice.js", $"ws://{_server.AddressOf("http")}");

        Assert.Matches(@"^ann saw (ann roll [1-6] [1-6], bob roll [1-6] [1-6]; receipt \w{32})\nbob saw \1\n$", output);
    }

    private static async Task<string> IdOfAsync(SocketClient client) =>
        (string)(await client.ReadJsonAsync())["To"]![0]!;

    private static async Task<string> IntentAsync(SocketClient client) =>
        (string)(await client.ReadJsonAsync())["Intent"]!;

    private static async Task SkipAsync(SocketClient client, int count)
    {
        while (count-- > 0)
        {
            await client.ReadAsync();
        }
    }

    private Task<SocketClient> ConnectAsync(string path, string? cookie = null) =>
        SocketClient.ConnectAsync(_server, path, cookie);
}
