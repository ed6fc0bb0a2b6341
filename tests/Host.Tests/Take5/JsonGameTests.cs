using System.Text;
using System.Text.Json.Nodes;
using Fairdice.ClientLib;
using Fairdice.Engine;
using Fairdice.Engine.Take5.Bots;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Take5;

public sealed class JsonGameTests
{
    [Fact]
    public async Task The_game_in_the_spec_is_what_the_door_says()
    {
        await using var server = await TestServer.StartAsync("insecure-seed=1");
        using var maker = await server.ConnectAsync();
        await maker.AskAsync(
            "new take5 game=t1 size=2 bots=1 bot=lowest turn_count=3 stack_size=2 win_score=1 deck_size=24"
        );
        using var client = await JsonClient.RegisterAsync(server);
        await client.PlayAsync();

        string transcript = string.Join('\n', client.Transcript);
        Assert.True(
            Repository.Read("spec/take5.md").Contains($"```\n{transcript}\n```", StringComparison.Ordinal),
            transcript
        );
        Assert.Null(await client.Raw.ReadAsync());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(5, 5)]
    public async Task Json_and_text_players_finish_a_game_together(int jsonPlayers, int textPlayers)
    {
        await using var server = await TestServer.StartAsync($"take5-players={jsonPlayers + textPlayers}");
        var clients = new List<JsonClient>();
        var library = new List<(FairdiceClient Client, Seat Seat)>();
        for (int index = 0; index < jsonPlayers; index++)
        {
            clients.Add(await JsonClient.SeatAsync(server, index == 0 ? """{"receipt":true}""" : "null"));
        }

        for (int index = 0; index < textPlayers; index++)
        {
            var client = await server.ConnectClientAsync($"text{index}");
            library.Add(
                (
                    client,
                    await client.JoinAsync(
                        (await client.ListAsync("take5")).Single().Game,
                        new JoinOptions { Bot = new RandomBot() }
                    )
                )
            );
        }

        var endings = await Task.WhenAll(clients.Select(client => client.PlayAsync()));
        var results = await Task.WhenAll(library.Select(player => player.Seat.WaitForResultAsync())).InTime();
        var report = ReceiptVerifier.Verify(
            Encoding.UTF8.GetBytes((await clients[0].ExpectAsync("receipt")).ToJsonString()),
            library[0].Client.ServerKey
        );

        Assert.True(report.IsFair);
        Assert.All(results, result => Assert.Equal(report.Receipt.Id, result.Receipt!.Id));
        Assert.All(endings, ending =>
            Assert.Equal(
                report.Receipt.Result,
                string.Join(' ', ending.AsArray().Select(entry => $"{entry!["player"]}:{entry["score"]}"))
            )
        );
        Assert.Equal(jsonPlayers + textPlayers, endings[0].AsArray().Count);
        Assert.DoesNotContain(report.Receipt.Moves!, move => move.House);
        clients.ForEach(client => client.Dispose());
        await Task.WhenAll(library.Select(player => player.Client.DisposeAsync().AsTask()));
    }

    [Fact]
    public async Task A_bad_message_gets_its_error_and_the_request_again()
    {
        await using var server = await TestServer.StartAsync("insecure-seed=1");
        using var client = await JsonClient.SeatAsync(server);
        using var rival = await JsonClient.RegisterAsync(server);
        var board = await client.ReadUntilAsync("play_request");
        await rival.ReadUntilAsync("play_request");
        var (own, theirs) = (client.Hand[0], rival.Hand[0].ToJsonString());
        client.Transcript.Clear();
        foreach (
            string bad in (string[])
                [
                    $$"""{"type":"play_response","data":{{theirs}}}""",
                    """{"type":"play_response","data":{"face":500,"bull":1}}""",
                    $$$"""{"type":"play_response","data":{"face":{{{own["face"]}}},"bull":6}}""",
                    """{"type":"play_response","data":"low"}""",
                    """{"type":"choose_response","data":"A"}""",
                    """{"type":"choose_response","data":"E"}""",
                    """{"type":"register_request","data":null}""",
                    """{"type":"play_response" "data":1}""",
                    $$"""{"type":"{{new string('x', 1_000_000)}}"}""",
                ]
        )
        {
            await client.SendLineAsync(bad);
            await client.ExpectErrorAsync();
            Assert.True(JsonNode.DeepEquals(board, await client.ExpectAsync("play_request")));
        }

        await client.SendAsync("play_response", own);
        await client.SendAsync("play_response", own);
        await client.ExpectErrorAsync();
        var errors = client
            .Transcript.Where(line => !line.Contains("play_request\"", StringComparison.Ordinal))
            .Select(line => WireText.Excerpt(line, 200))
            .ToList();
        await rival.SendAsync("play_response", rival.Hand[0]);
        await Task.WhenAll(client.PlayAsync(), rival.PlayAsync());
        await Verify(string.Join('\n', errors));
    }

    [Fact]
    public async Task A_bad_stack_gets_the_choice_again()
    {
        await using var server = await TestServer.StartAsync("insecure-seed=1");
        using var maker = await server.ConnectAsync();
        await maker.AskAsync("new take5 size=2 bots=1 bot=random");
        using var client = await JsonClient.RegisterAsync(server);
        var board = await client.ReadUntilAsync("choose_request", plays: true);

        await client.SendAsync("choose_response", "\"E\"");
        Assert.Equal(ErrorCodes.IllegalMove, await client.ExpectErrorAsync());
        Assert.True(JsonNode.DeepEquals(board, await client.ExpectAsync("choose_request")));
        await client.SendAsync("choose_response", "\"D\"");
        Assert.True(JsonNode.DeepEquals(board["D"], (await client.ExpectAsync("taken"))["stack"]));
    }

    [Fact]
    public async Task The_house_plays_at_once_for_a_player_who_vanishes_without_a_key()
    {
        await using var server = await TestServer.StartAsync();
        using var stayer = await JsonClient.SeatAsync(server, """{"receipt":true}""");
        using (var leaver = await JsonClient.RegisterAsync(server))
        {
            await leaver.ReadUntilAsync("play_request");
        }

        await stayer.PlayAsync();
        var moves = (await stayer.ExpectAsync("receipt"))["moves"]!.AsArray();
        Assert.All(moves, move => Assert.Equal((int)move!["seat"]! == 2, move["house"] is not null));
    }

    [Fact]
    public async Task A_key_keeps_the_seat_through_a_missed_deadline_and_a_restart()
    {
        await using var server = await TestServer.StartAsync();
        using var maker = await server.ConnectAsync();
        await maker.AskAsync("new take5 size=2 bots=1 bot=random");
        using var first = await JsonClient.RegisterAsync(server, """{"name":"alice"}""");
        await first.ReadUntilAsync("play_request");
        await server.AdvanceAsync(TimeSpan.FromSeconds(120));
        await first.ReadUntilAsync("play_request", plays: true);
        await server.RestartAsync();
        Assert.Equal("stopping", await first.ExpectErrorAsync());

        using var second = await JsonClient.RegisterAsync(server, $$"""{"key":"{{first.Registration["key"]}}"}""");
        await second.ReadUntilAsync("play_request");
        static IEnumerable<string> Told(JsonClient client) =>
            client.Transcript.Where(line => line[0] == '<' && !line.Contains("_request", StringComparison.Ordinal));
        Assert.Equal(Told(first).SkipLast(1), Told(second));
        Assert.Equal(9, second.Hand.Count);

        using var third = await JsonClient.RegisterAsync(server, $$"""{"key":"{{first.Registration["key"]}}"}""");
        Assert.Equal("replaced", await second.ExpectErrorAsync());
        var ending = await third.PlayAsync();
        using var late = await JsonClient.RegisterAsync(
            server,
            $$"""{"key":"{{first.Registration["key"]}}","receipt":true}"""
        );
        Assert.True(JsonNode.DeepEquals(ending, await late.ReadUntilAsync("game_over")));
        Assert.Equal("alice", (string)(await late.ExpectAsync("receipt"))["seats"]![1]!["name"]!);
    }

    [Fact]
    public async Task A_choice_reaches_no_rival_spectator_or_log_until_all_have_chosen()
    {
        static async Task<string> SeenByOthersAsync(int choice)
        {
            await using var server = await TestServer.StartAsync("insecure-seed=1");
            using var watcher = await server.ConnectAsync();
            await watcher.AskAsync("new take5 game=t1", "watch t1");
            using var alice = await JsonClient.SeatAsync(server, """{"name":"alice"}""");
            using var bob = await JsonClient.RegisterAsync(server);
            await alice.ReadUntilAsync("play_request");
            await alice.SendAsync("play_response", alice.Hand[choice]);
            var watched = await watcher.ReadUntilAsync("chosen 1");
            await bob.SendLineAsync("{}");
            await bob.ReadUntilAsync("error");

            Assert.DoesNotContain(watched, line => line.Contains("P deal", StringComparison.Ordinal));
            Assert.All(alice.Hand, card =>
                Assert.DoesNotContain(bob.Transcript, line =>
                    line.Contains(card.ToJsonString(), StringComparison.Ordinal)
                )
            );
            Assert.DoesNotMatch($"deal|card|face|{alice.Registration["key"]}", server.Log);
            return string.Join('\n', watched.Concat(bob.Transcript));
        }

        Assert.Equal(await SeenByOthersAsync(0), await SeenByOthersAsync(9));
    }

    [Fact]
    public async Task A_table_that_fails_says_why_and_closes_the_connection()
    {
        await using var server = await TestServer.StartAsync();
        using var host = await server.ConnectAsync();
        await host.AskAsync("login harry", "G t1 | P opening", "limit size 2", "set admit all", "rules take5");
        using var client = await JsonClient.SeatAsync(server, """{"receipt":true}""");
        await host.AskAsync("closing");

        Assert.Equal(
            """{"code":"table-failed","message":"the host harry closed the table"}""",
            (await client.ExpectAsync("error")).ToJsonString()
        );
        Assert.Equal("fail", (string)(await client.ExpectAsync("receipt"))["verdict"]!);
        Assert.Null(await client.Raw.ReadAsync());
    }
}
