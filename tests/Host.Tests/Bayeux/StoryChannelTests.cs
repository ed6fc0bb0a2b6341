using System.Text;
using System.Text.Json.Nodes;
using Fairdice.Host.Doors.Bayeux.Boswell;
using Fairdice.Host.Tests.WebSockets;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Bayeux;

public sealed class StoryChannelTests : IAsyncLifetime
{
    private const string Rally =
        "players 2\n#1 @start => {Serve => A @back|Rest => z}\n#2 @back => {Return => B @start|Miss => z}";

    private readonly List<IDisposable> _clients = [];
    private TestServer _server = null!;
    private RawClient _maker = null!;
    private string _md5 = "";

    private string Table => $"{_md5}/g!1";

    public async Task InitializeAsync() =>
        _clients.Add(_maker = await (_server = await TestServer.StartAsync("insecure-seed=1")).ConnectAsync());

    public async Task DisposeAsync()
    {
        _clients.ForEach(client => client.Dispose());
        await _server.DisposeAsync();
    }

    [Fact]
    public async Task The_server_referees_a_story_from_its_lobby_to_a_quit()
    {
        await OpenAsync(Rally);
        var (ann, bob, eve) = (await StartAsync("/**"), await StartAsync(), await StartAsync());
        var transcript = new StringBuilder();
        (Poller Who, string Channel, string Data)[] script =
        [
            (ann, "/game/T/request", "{}"),
            (ann, "/game/T/join/ann", """{"player":[{"key":"key-ann","sig":true},null]}"""),
            (ann, "/game/T/play/ann/~1/@start", """{"tree":{"choice":1}}"""),
            (eve, "/game/T/join/ann", """{"player":[{"key":"key-ann"},null]}"""),
            (bob, "/game/T/join/ann/bob", """{"player":[{"key":"key-ann"},{"key":"PUBLIC"}]}"""),
            (eve, "/game/T/join/ann/bob/eve", "{}"),
            (eve, "/game/T/play/ann/bob/~1/@start", """{"tree":{"choice":1}}"""),
            (eve, "/quit/T/~1/ann", """{"quit":true}"""),
            (eve, "/grammar/T", """{"grammar":"forged"}"""),
            (bob, "/game/T/play/ann/bob/~1/@start", """{"tree":{"choice":1,"owner":2}}"""),
            (ann, "/game/T/play/x", """{"tree":{"choice":3}}"""),
            (ann, "/game/T/play/x", """{"tree":{"choice":"1"}}"""),
            (ann, "/game/T/play/x", "7"),
            (ann, "/game/T/play/x", """{"tree":{"choice":1,"child":[null,{"name":"back","owner":2,"choice":2}]}}"""),
            (ann, "/game/T/play/ann/bob/~1/@start", """{"tree":{"name":"start","choice":1}}"""),
            (ann, "/game/T/play/ann/bob/~1/@start", """{"tree":{"name":"start","choice":1}}"""),
            (ann, "/game/T/play/x", """{"tree":{"choice":2}}"""),
            (bob, "/game/T/play/x", """{"tree":{"child":[null,{"name":"other","choice":1}]}}"""),
            (bob, "/game/T/play/x", """{"tree":{"child":[{"choice":1}]}}"""),
            (bob, "/game/T/play/x", """{"tree":{"choice":1,"child":[null,{"name":"back","choice":1}]}}"""),
            (bob, "/quit/T/~2/bob", """{"quit":true}"""),
            (ann, "/quit/T/~1/ann", """{"quit":true}"""),
            (ann, "/game/T/play/x", """{"tree":{}}"""),
            (eve, $"/game/{_md5}/peers/play/x", """{"tree":"theirs"}"""),
            (eve, $"/grammar/{_md5}", "{}"),
        ];

        foreach (var (who, channel, data) in script)
        {
            (await ann.PollAsync()).ForEach(delivery =>
                transcript.Append(null, $"  {delivery["channel"]} {delivery["data"]!.ToJsonString()}\n")
            );
            string? error = await who.PublishAsync(
                channel.Replace("/T", $"/{Table}", StringComparison.Ordinal),
                JsonNode.Parse(data)!
            );
            transcript.Append(
                null,
                $"{(who == ann ? "ann" : who == bob ? "bob" : "eve")}> {channel} {data}\n  {error ?? "ok"}\n"
            );
        }

        Assert.Equal(Rally, (string?)(await ann.PollAsync())[^1]["data"]!["grammar"]);
        await Verify(transcript.Replace(_md5, "H").ToString());
    }

    [Fact]
    public async Task A_new_table_is_announced_within_three_seconds_and_an_unlisted_one_never()
    {
        var seeker = await StartAsync("/join/**");
        await _maker.AskAsync("new story grammar=split listed=no game=hidden");
        await OpenAsync(Rally);

        await _server.AdvanceAsync(TimeSpan.FromSeconds(3));

        Assert.Equal($"/join/{Table}/-", (string?)Assert.Single(await seeker.PollAsync(mayHold: true))["channel"]);
    }

    [Fact]
    public async Task A_player_on_the_text_door_and_one_on_Bayeux_play_to_the_end()
    {
        await OpenAsync(Rally);
        await _maker.AskAsync("join g.1");
        var bob = await JoinAsync("bob");

        await _maker.AskAsync("1");
        var message = await NextAsync(bob, "/game/");
        message["tree"]!["child"]![1]!["choice"] = 2;

        Assert.Equal(["seat1", "bob"], message["player"]!.AsArray().Select(player => (string?)player!["key"]));
        Assert.Null(await bob.PublishAsync($"/game/{Table}/play/x", message));
        Assert.Equal("ended 2", (string?)(await NextAsync(bob, $"/quit/{Table}/~0/server"))["result"]);
        Assert.Contains("G g.1 | P finish fair", await _maker.AskAsync());
    }

    [Fact]
    public async Task A_secret_choice_reaches_nobody_until_both_are_made()
    {
        await OpenAsync("players 2\nrandom @start => {@a @b}\n#1 secret @a => {x|y}\n#2 secret @b => {x|y}");
        var (ann, bob) = (await JoinAsync("ann"), await JoinAsync("bob"));
        var secret = JsonNode.Parse("""{"tree":{"child":[{"choice":2}]}}""")!;

        Assert.Null(
            await ann.PublishAsync($"/game/{Table}/play/x", secret)
                ?? await ann.PublishAsync($"/game/{Table}/play/x", secret)
        );

        Assert.Null((await NextAsync(bob, "/game/"))["tree"]!["child"]![0]!["choice"]);
        Assert.Null(
            await bob.PublishAsync(
                $"/game/{Table}/play/x",
                JsonNode.Parse("""{"tree":{"child":[null,null,{"choice":1}]}}""")!
            )
        );
        Assert.Equal(2, (int?)(await NextAsync(bob, "/game/"))["tree"]!["child"]![0]!["choice"]);
    }

    [Fact]
    public async Task A_long_story_has_its_path_cut_and_its_tree_whole()
    {
        const int Moves = 120;
        await OpenAsync("@start => {On => a @start|Stop => z}");
        var ann = await JoinAsync("ann");
        JsonNode? tree = null;

        for (int made = 1; made <= Moves; made++)
        {
            tree = new JsonObject { ["choice"] = 1, ["child"] = new JsonArray(null, tree) };
            Assert.Null(
                made % 30 == 0
                    ? await ann.PublishAsync($"/game/{Table}/play/{new string('x', 2000)}", Owned(tree))
                    : null
            );
        }

        var last = (await ann.PollAsync())[^1];
        Assert.InRange(((string)last["channel"]!).Length, 1000, 1024);
        Assert.Equal(Moves + 1, (int)last["data"]!["open"]![0]!["node"]!);

        static JsonObject Owned(JsonNode tree)
        {
            for (var node = tree; node is not null; node = node["child"]![1])
            {
                node["owner"] = 1;
            }

            return new JsonObject { ["tree"] = tree.DeepClone() };
        }
    }

    [Fact]
    public async Task Leaving_a_lobby_frees_the_seat_and_a_disconnect_in_play_quits()
    {
        await OpenAsync(Rally);
        var eve = await JoinAsync("eve");
        Assert.Null(await eve.PublishAsync($"/quit/{Table}/~1/eve", new JsonObject { ["quit"] = true }));
        var (ann, bob) = (await JoinAsync("ann"), await JoinAsync("bob"));

        await ann.SendAsync("/meta/disconnect");

        Assert.Equal("fair", (string?)(await NextAsync(bob, $"/quit/{Table}/~1/ann"))["verdict"]);
    }

    [Fact]
    public async Task A_seat_outlives_its_client_and_a_restart()
    {
        await OpenAsync("@start => {On|Stop}");
        var joined = await (await StartAsync()).SendAsync(
            $"/game/{Table}/join/ann",
            new() { ["data"] = new JsonObject() }
        );
        await _server.RestartAsync();
        var back = await StartAsync("/quit/**");
        Task<JsonNode> RejoinAsync(JsonNode ext) =>
            back.SendAsync($"/game/{Table}/join/ann", new() { ["data"] = new JsonObject(), ["ext"] = ext.DeepClone() });

        Assert.StartsWith(
            "403:bad-key:",
            (string?)(await RejoinAsync(new JsonObject { ["rejoin"] = "guess" }))["error"]
        );
        Assert.Null((await RejoinAsync(joined["ext"]!))["error"]);

        Assert.Null(await back.PublishAsync($"/game/{Table}/play/x", JsonNode.Parse("""{"tree":{"choice":1}}""")!));
        Assert.Equal("ended 1", (string?)(await NextAsync(back, "/quit/"))["result"]);
    }

    [Fact]
    public async Task No_table_is_watched_once_its_clients_have_fallen_silent()
    {
        await OpenAsync(Rally);
        await JoinAsync("ann");
        await StartAsync($"/game/{Table}/play/**");
        var channels = _server.Services.GetRequiredService<StoryChannels>();
        Assert.Equal(1, channels.WatchedCount);

        await _server.AdvanceAsync(TimeSpan.FromSeconds(60));
        await Eventually.HoldsAsync(() => channels.WatchedCount == 0);

        Assert.StartsWith("table g.1 RAND 0/2", (await _maker.AskAsync("list"))[^2]);
    }

    private static async Task<JsonNode> NextAsync(Poller client, string channelStart)
    {
        while (true)
        {
            if (
                (await client.PollAsync(mayHold: true)).FindLast(delivery =>
                    ((string)delivery["channel"]!).StartsWith(channelStart, StringComparison.Ordinal)
                ) is
                { } found
            )
            {
                return found["data"]!;
            }
        }
    }

    private async Task OpenAsync(string grammar)
    {
        var stored = await _maker.AskAsync(
            $"grammar part {Convert.ToBase64String(Encoding.UTF8.GetBytes(grammar))}",
            "grammar end"
        );
        _md5 = stored[^1].Split(' ')[3];
        Assert.Contains("created g.1", await _maker.AskAsync($"new story grammar={_md5} game=g.1"));
    }

    private async Task<Poller> StartAsync(params string[] subscriptions)
    {
        var client = await Poller.StartAsync(_server, subscriptions);
        _clients.Add(client);
        return client;
    }

    private async Task<Poller> JoinAsync(string id)
    {
        var client = await StartAsync($"/game/{Table}/play/**", $"/quit/{Table}/**");
        Assert.Null(await client.PublishAsync($"/game/{Table}/join/{id}", new JsonObject()));
        await client.PollAsync();
        return client;
    }
}
