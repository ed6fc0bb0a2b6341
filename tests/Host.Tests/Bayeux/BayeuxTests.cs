using System.Text;
using System.Text.Json.Nodes;
using Fairdice.Host.Doors.Bayeux;
using Fairdice.Host.Tests.WebSockets;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Bayeux;

public sealed class BayeuxTests
{
    [Fact]
    public async Task Each_request_gets_its_stated_answer()
    {
        await using var server = await TestServer.StartAsync(
            "insecure-seed=1 max-bayeux-subscriptions=3 max-bayeux-clients=1 max-bayeux-request-bytes=4096"
        );
        using var client = await Poller.StartAsync(server);
        var transcript = new StringBuilder();
        string[] requests =
        [
            Poller.Handshake,
            "[]",
            "",
            "[1]",
            "{} {}",
            """{"channel":"\ud800"}""",
            new(' ', 4097),
            """{"id":7}""",
            """{"channel":"/meta/handshake"}""",
            """{"channel":"/meta/handshake","version":"1.0","supportedConnectionTypes":["pigeon"]}""",
            """{"channel":"/meta/connect","clientId":"nobody","connectionType":"long-polling","id":"1"}""",
            """{"channel":"/meta/connect"}""",
            """{"channel":"/meta/connect",ME}""",
            """{"channel":"/meta/other",ME}""",
            """[{"channel":"/meta/subscribe",ME,"subscription":["/a/*","/a/**"],"id":"2"},{"channel":"/meta/subscribe",ME,"subscription":["/b","/c"]}]""",
            """{"channel":"/meta/subscribe",ME,"subscription":"/a/*/b"}""",
            """{"channel":"/meta/subscribe",ME,"subscription":"/meta/**"}""",
            """{"channel":"/meta/subscribe",ME,"subscription":[1]}""",
            """{"channel":"a:b\"\n",ME,"data":1}""",
            """{"channel":"/a/*",ME,"data":1}""",
            """{"channel":"/a/b",ME}""",
            """{"channel":"/a/b","clientId":"nobody","data":1}""",
            """{"channel":"/a/b",ME,"data":{"n": 1.0},"id":"3","ext":{"password":"private"}}""",
            """{"channel":"/a/b",ME,"data":{"n": 1.0},"id":"3"}""",
            "\uFEFF" + """{"channel":"/a/b/c","data":null}""",
            """{"channel":"/service/a",ME,"data":1}""",
            """{"channel":"/meta/connect",ME,"connectionType":"long-polling","id":4}""",
            """[{"channel":"/meta/unsubscribe",ME,"subscription":"/a/**"},{"channel":"/a/b/c",ME,"data":2}]""",
            """{"channel":"/meta/connect",ME,"connectionType":"long-polling","advice":{"timeout":0}}""",
            """{"channel":"/meta/disconnect",ME}""",
            """{"channel":"/meta/disconnect",ME}""",
            Poller.Handshake,
        ];

        foreach (string request in requests)
        {
            var (status, body) = await client.PostAsync(
                Encoding.UTF8.GetBytes(request.Replace("ME", $"\"clientId\":\"{client.Id}\"", StringComparison.Ordinal))
            );
            transcript.Append(
                null,
                $"> {request.Trim('\uFEFF', ' ')}\n{status} {body.Replace(client.Id, "ME", StringComparison.Ordinal)}\n"
            );
        }

        transcript.Append(null, $"> (not UTF-8)\n{await client.PostAsync([(byte)'"', 0xFF, (byte)'"'])}\n");
        await Verify(transcript.ToString());
    }

    [Theory]
    [InlineData("/a", "/a")]
    [InlineData("/*", "/a /ab")]
    [InlineData("/a/*", "/a/b")]
    [InlineData("/a/**", "/a/b /a/b/c")]
    [InlineData("/**", "/a /ab /a/b /a/b/c")]
    public async Task A_subscription_gets_exactly_its_channels(string subscription, string expected)
    {
        await using var server = await TestServer.StartAsync();
        using var client = await Poller.StartAsync(server, subscription);

        foreach (string channel in "/a /ab /a/b /a/b/c /service/a".Split(' '))
        {
            await client.PublishAsync(channel, 1);
        }

        Assert.Equal(expected, string.Join(' ', (await client.PollAsync()).Select(delivery => delivery["channel"])));
    }

    [Fact]
    public async Task A_socket_gets_deliveries_at_once_and_its_connect_is_held_for_30_seconds()
    {
        await using var server = await TestServer.StartAsync();
        using var client = await Poller.StartAsync(server, "/a");
        await client.PublishAsync("/a", "queued");
        using var socket = await SocketClient.ConnectAsync(server, "/faye");

        await socket.SendAsync(
            $$"""[{"channel":"/meta/connect","clientId":"{{client.Id}}","connectionType":"websocket","id":"c"}]"""
        );
        Assert.Equal("""[{"id":"2","channel":"/a","data":"queued"}]""", await socket.ReadAsync());
        await socket.SendAsync("not JSON");
        Assert.StartsWith("400::", (string?)(await socket.ReadJsonAsync())[0]!["error"]);
        await server.AdvanceAsync(TimeSpan.FromSeconds(29));
        await client.PublishAsync("/a", "live");
        Assert.Equal("live", (string?)(await socket.ReadJsonAsync())[0]!["data"]);
        await socket.SendAsync("[]");
        Assert.Equal("[]", await socket.ReadAsync());

        await server.AdvanceAsync(TimeSpan.FromSeconds(1));
        Assert.Equal("c", (string?)(await socket.ReadJsonAsync())[0]!["id"]);
    }

    [Fact]
    public async Task A_held_poll_ends_with_the_next_message()
    {
        await using var server = await TestServer.StartAsync();
        using var reader = await Poller.StartAsync(server, "/a");
        using var writer = await Poller.StartAsync(server, "/held");
        var poll = reader.AskAsync(
            $$"""[{"channel":"/meta/connect","clientId":"{{reader.Id}}","connectionType":"long-polling"},{"channel":"/held","data":1}]"""
        );
        await writer.PollAsync(mayHold: true);

        await writer.PublishAsync("/a", "news");

        Assert.Equal("news", (string?)(await poll)[^1]!["data"]);
    }

    [Fact]
    public async Task A_client_that_never_polls_is_dropped_at_its_queues_limit_and_the_others_go_on()
    {
        await using var server = await TestServer.StartAsync("max-bayeux-queue-bytes=4096");
        using var deaf = await Poller.StartAsync(server, "/a");
        using var talker = await Poller.StartAsync(server, "/a");

        for (int count = 0; count < 2; count++)
        {
            await talker.PublishAsync("/a", new string('x', 5000));
            Assert.Single(await talker.PollAsync());
        }

        Assert.Equal($"401:{deaf.Id}:Unknown client", await deaf.PublishAsync("/a", 1));
    }

    [Fact]
    public async Task The_password_comes_in_the_handshake_or_with_the_request()
    {
        await using var server = await TestServer.StartAsync("password=pw");
        using var client = new Poller(server);
        using var http = new HttpClient { BaseAddress = server.Http };
        async Task<int> StatusAsync(string request) => (await client.PostAsync(Encoding.UTF8.GetBytes(request))).Status;
        static string With(string password) => Poller.Handshake[..^1] + $$$""","ext":{"password":"{{{password}}}"}}""";

        Assert.Equal(
            (401, 401, 401, 200),
            (
                await StatusAsync(Poller.Handshake),
                await StatusAsync(With("no")),
                await StatusAsync("""{"channel":"/a","data":1}"""),
                await StatusAsync(With("pw"))
            )
        );
        Assert.All(await client.AskAsync($"[{With("no")},{With("pw")}]"), reply =>
            Assert.Equal((false, "none"), ((bool)reply!["successful"]!, (string?)reply["advice"]!["reconnect"]))
        );
        Assert.Contains(
            "clientId",
            await (
                await http.PostAsync("/faye?password=pw", new StringContent(Poller.Handshake))
            ).Content.ReadAsStringAsync()
        );
        Assert.Equal(401, (int)(await http.GetAsync("/id")).StatusCode);
    }

    [Fact]
    public async Task A_socket_that_no_client_uses_is_closed()
    {
        await using var server = await TestServer.StartAsync("handshake-seconds=10");
        using var socket = await SocketClient.ConnectAsync(server, "/faye");

        await server.AdvanceAsync(TimeSpan.FromSeconds(10));

        await socket.ReadToEndAsync();
        Assert.StartsWith("1008 ", socket.Closed);
    }

    [Fact]
    public async Task A_page_on_another_origin_can_use_a_callback_and_a_form()
    {
        await using var server = await TestServer.StartAsync();
        using var http = new HttpClient
        {
            BaseAddress = server.Http,
            DefaultRequestHeaders = { { "Origin", "https://game.example" } },
        };
        string query = $"/faye?message={Uri.EscapeDataString(Poller.Handshake)}&jsonp=";

        using var form = await http.PostAsync(
            "/faye",
            new FormUrlEncodedContent([new("message", """[{"channel":"/a", "data":"é+","id":"é +"}]""")])
        );

        Assert.Equal("""[{"id":"é +","channel":"/a","successful":true}]""", await form.Content.ReadAsStringAsync());
        Assert.Equal(["https://game.example"], form.Headers.GetValues("Access-Control-Allow-Origin"));
        Assert.Matches(
            @"^/\*\*/__jsonp1__\(\[\{.*""clientId"".*\}\]\);$",
            await http.GetStringAsync(query + "__jsonp1__")
        );
        Assert.Equal(400, (int)(await http.GetAsync(query + "alert(1)")).StatusCode);
    }

    [Fact]
    public async Task Each_id_is_fresh_and_fits_a_channel()
    {
        await using var server = await TestServer.StartAsync();
        using var http = new HttpClient { BaseAddress = server.Http };

        string id = await http.GetStringAsync("/id");

        Assert.Matches(@"^[0-9a-f]{32}\z", id);
        Assert.NotEqual(id, await http.GetStringAsync("/id"));
    }

    [Fact]
    public async Task After_a_storm_of_clients_no_subscription_or_timer_is_left()
    {
        var timers = new TimerCount();
        await using var server = await TestServer.StartAsync(replace: timers.Install);
        var broker = server.Services.GetRequiredService<Broker>();
        int before = timers.Live;

        await Task.WhenAll(
            Enumerable
                .Range(0, 90)
                .Select(async number =>
                {
                    using var client = await Poller.StartAsync(server, "/join/**", $"/own/{number}");
                    using var socket = await SocketClient.ConnectAsync(server, "/faye");
                    await socket.SendAsync(
                        new JsonObject
                        {
                            ["channel"] = number % 3 == 0 ? "/meta/disconnect" : "/meta/connect",
                            ["clientId"] = client.Id,
                            ["connectionType"] = "websocket",
                        }.ToJsonString()
                    );
                    await (number % 2 == 0 ? socket.CloseAsync() : Task.CompletedTask);
                })
        );

        Assert.NotEqual(0, broker.ChannelCount);
        await Eventually.HoldsAsync(
            () => broker is { IsEmpty: true, ChannelCount: 0 } && timers.Live == before,
            () => server.AdvanceAsync(TimeSpan.FromSeconds(5))
        );
    }

    [Fact]
    public async Task Peers_play_on_channels_that_grow_with_each_move()
    {
        string node = "/play/0a1b2c3d/7/ann/bob/@start" + string.Concat(Enumerable.Repeat("/c1/s2/@chapter", 1000));
        await using var server = await TestServer.StartAsync();
        using var ann = await Poller.StartAsync(server, $"{node}/c2/**");
        foreach (
            string subscription in (string[])[$"{node}/c1", $"{node}/*", $"{node}/**", $"{node[..1006]}/**", "/play/**"]
        )
        {
            using var bob = await Poller.StartAsync(server, subscription);

            Assert.Null(await ann.PublishAsync($"{node}/c1", subscription.Length));
            Assert.Equal($"{node}/c1", (string)Assert.Single(await bob.PollAsync())["channel"]!);
        }

        Assert.Empty(await ann.PollAsync());
        Assert.StartsWith("405:", await ann.PublishAsync("/" + new string('x', 65_536), 1));
    }

    [Fact]
    public async Task A_long_subscription_counts_as_several()
    {
        await using var server = await TestServer.StartAsync("max-bayeux-subscriptions=3");
        using var client = await Poller.StartAsync(server, "/" + new string('x', 2047), "/a");

        var reply = await client.SendAsync("/meta/subscribe", new() { ["subscription"] = "/b" });

        Assert.StartsWith("429:", (string)reply["error"]!);
    }

    [SkippableTheory]
    [InlineData("websocket")]
    [InlineData("long-polling")]
    public async Task Two_stock_CometD_clients_talk(string transport)
    {
        await using var server = await TestServer.StartAsync();

        string output = await NodeScript.RunAsync(
            "tests/Host.Tests/Bayeux/stock-cometd.js",
            $"{server.Http}faye",
            transport
        );

        Assert.Equal($"{transport}\n", output);
    }

    [SkippableTheory]
    [InlineData("websocket")]
    [InlineData("long-polling")]
    public async Task Two_stock_faye_clients_talk_and_then_find_join_play_and_quit_a_story(string transport)
    {
        await using var server = await TestServer.StartAsync("password=pw");
        using var maker = await server.ConnectAsync();
        await maker.AskAsync("password pw", "new story grammar=tall-tale game=supper.1:a");

        string output = await NodeScript.RunAsync(
            "tests/Host.Tests/Bayeux/stock-faye.js",
            $"{server.Http}faye",
            transport,
            "pw"
        );

        Assert.Matches($@"^{transport} supper!1\$a fair stopped 6 ", output);
    }
}
