using Fairdice.ClientLib;
using Fairdice.ClientLib.Binary;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Fairdice.Host.Storage.Sqlite;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Binary;

public sealed class BinaryClientTests
{
    [Theory]
    [InlineData("binary", "0.2.0")]
    [InlineData("binary-legacy", "0.1.1")]
    [InlineData("binary-legacy", "0.0.1")]
    public async Task Clients_who_arrive_together_fill_lobbies_and_agree_on_each_winner(string door, string version)
    {
        await using var server = await TestServer.StartAsync(
            $"password=pw topple-board=3x3 binary-legacy-version={(door == "binary" ? "0.1.1" : version)}"
        );
        var options = At(server, door) with { Password = "pw" };

        // All arrive before any plays: a latecomer would take a seat that a finished game has freed, and wait there for the clock.
        var clients = await Task.WhenAll(
                Enumerable.Range(0, 20).Select(_ => Task.Run(() => BinaryClient.JoinAsync(options, "bot")))
            )
            .InTime();
        var winners = await Task.WhenAll(clients.Select(async client => await PlayAsync(client) == client.Team))
            .InTime();
        await Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));

        Assert.Equal(10, winners.Count(hasWon => hasWon));
        Assert.Equal(
            new ServerData("Fairdice", Version.Parse(version), NeedsPassword: true),
            await BinaryClient.QueryAsync(options)
        );
    }

    [Fact]
    public async Task Clients_who_arrive_together_at_a_hosted_table_sit_in_the_order_of_their_ids()
    {
        await using var server = await TestServer.StartAsync();
        using var host = await server.ConnectAsync();
        await host.AskAsync("G t1 | P opening", "limit host", "set admit all", "rules topple");

        var clients = await Task.WhenAll(Enumerable.Range(0, 18).Select(_ => BinaryClient.JoinAsync(At(server), "bot")))
            .InTime();

        Assert.All(clients, client => Assert.Equal(client.PlayerId % Teams.Count, client.Team));
        await Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));
    }

    [Fact]
    public async Task Refusals_name_their_cause()
    {
        await using var server = await TestServer.StartAsync("password=pw topple-players=1");
        var options = At(server) with { Password = "pw" };
        await using var client = await BinaryClient.JoinAsync(options, "ann");
        await NextAsync<BinaryEvent.YourTurn>(client);
        var ticket = await client.AskForTicketAsync();

        Assert.Equal(ErrorCodes.BadPassword, await CodeOfAsync(BinaryClient.JoinAsync(At(server), "bob")));
        Assert.Equal(
            ErrorCodes.BadKey,
            await CodeOfAsync(BinaryClient.RejoinAsync(options, ticket with { Key = new string('0', 64) }))
        );
        Assert.Equal(ErrorCodes.IllegalMove, await CodeOfAsync(client.MoveAsync(new Position(256, 0))));
        Assert.True(await client.MoveAsync(new Position(0, 0)));
        Assert.DoesNotContain(ticket.Key, ticket + server.Log);
    }

    [Fact]
    public async Task A_checking_text_bot_and_a_binary_client_share_a_random_board()
    {
        await using var server = await TestServer.StartAsync();
        await using var text = await server.ConnectClientAsync("tess");
        string game = await text.NewTableAsync("topple", "board=random width=4 height=4");
        var seat = await text.JoinAsync(game, new JoinOptions { Bot = new Engine.Topple.CarefulBot() });
        await using var client = await BinaryClient.JoinAsync(At(server), "ann");

        int? winner = await PlayAsync(client);

        var result = await seat.WaitForResultAsync().InTime();
        Assert.Equal((Verdict.Fair, $"{winner}"), (result.Receipt!.Verdict, result.Receipt.Result));
    }

    [Fact]
    public async Task A_game_that_is_cut_short_ends_without_a_winner_and_the_next_one_is_read_aright()
    {
        await using var server = await TestServer.StartAsync();
        using var host = await server.ConnectAsync();
        await host.AskAsync("G t1 | P opening", "limit size 1", "set admit all", "rules topple width=2 height=2");
        await using var client = await BinaryClient.JoinAsync(At(server), "ann");
        await NextAsync<BinaryEvent.YourTurn>(client);

        await host.AskAsync("closing");
        await client.MoveAsync(new Position(1, 1)).InTime();

        Assert.Null((await NextAsync<BinaryEvent.GameEnded>(client)).Winner);
        await server.SettleAsync();
        await server.AdvanceAsync(TimeSpan.FromSeconds(10));
        Assert.Equal(0, await PlayAsync(client));
    }

    [Fact]
    public async Task After_kill_9_one_player_rejoins_by_each_door_and_they_finish()
    {
        using var server = await ServerProcess.StartAsync("--topple-board", "3x1");
        var options = new BinaryOptions { Server = server.AddressOf("binary").ToString() };
        await using var ann = await BinaryClient.JoinAsync(options, "ann");
        await using var bob = await BinaryClient.JoinAsync(options, "bob");
        var (annTicket, bobTicket) = (await ann.AskForTicketAsync(), await bob.AskForTicketAsync());
        await NextAsync<BinaryEvent.YourTurn>(ann);
        await ann.MoveAsync(new Position(0, 0));
        await bob.DisposeAsync();
        await NextAsync<BinaryEvent.PlayerLeft>(ann);

        server.Kill();
        await Assert.ThrowsAsync<ConnectionLostException>(() => NextAsync<BinaryEvent.GameEnded>(ann));
        var rejoining = BinaryClient.RejoinAsync(options, bobTicket);
        await server.StartAgainAsync();
        await using var bobAgain = await rejoining.InTime();
        using var annByText = await server.ConnectAsync();
        await annByText.AskAsync($"rejoin {annTicket.Key}");

        Assert.Equal([2, 0, 0, 0, 0, 0], (await NextAsync<BinaryEvent.GameStarted>(bobAgain)).Board.Scores);
        Assert.Equal(1, await PlayAsync(bobAgain));
        Assert.EndsWith("finish fair", (await annByText.ReadUntilAsync("finish"))[^1]);
    }

    [Fact]
    public async Task Lobby_notices_of_both_versions_become_events()
    {
        await using var server = await TestServer.StartAsync();
        using var host = await server.ConnectAsync();
        await host.AskAsync("G t1 | P opening", "limit host", "set admit all", "rules topple");
        await using var ann = await BinaryClient.JoinAsync(At(server), "ann");
        await using var old = await BinaryClient.JoinAsync(At(server, "binary-legacy"), "Zoë");
        await host.AskAsync("team cyan ann", "tileset 1");
        await ann.ToggleSpectatingAsync();

        Assert.Equal(
            [
                new BinaryEvent.PlayerJoined(0, 0, "ann"),
                new BinaryEvent.TilesetChanged("-+#N"),
                new BinaryEvent.TilesetChanged("-+#N"),
                new BinaryEvent.TeamChanged(0, 5),
                new BinaryEvent.TilesetChanged("-+YX"),
                new BinaryEvent.PlayerLeft(0),
            ],
            await old.Events.Take(6).ToListAsync().AsTask().InTime()
        );
        await host.AskAsync("closing");
        Assert.Equal(
            [new BinaryEvent.PlayerJoined(1, 1, "Zoë"), new BinaryEvent.TeamChanged(0, 5)],
            await ann.Events.ToListAsync().AsTask().InTime()
        );
        Assert.Equal(5, ann.Team);
    }

    [Fact]
    public async Task A_move_that_the_disk_refuses_is_made_once_the_disk_works_again()
    {
        await using var server = await TestServer.StartAsync("topple-players=1 topple-deadline=2000000");
        var recovered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        server.Services.GetRequiredService<Journal>().Recovered += recovered.SetResult;
        await using var client = await BinaryClient.JoinAsync(At(server), "ann");
        await NextAsync<BinaryEvent.YourTurn>(client);
        using var other = await server.ConnectAsync();
        using var database = SqliteSchema.Connect(
            Path.Combine(server.DataPath, DataFolder.DatabaseName),
            SqliteOpenMode.ReadWrite
        );
        database.Scalar(
            "CREATE TRIGGER full_disk BEFORE INSERT ON journal BEGIN SELECT RAISE(FAIL, 'database or disk is full'); END"
        );
        await other.AskAsync("new rolls");
        var moving = client.MoveAsync(new Position(1, 1));
        await client.AskForTicketAsync();

        database.Scalar("DROP TRIGGER full_disk");
        await recovered.Task.InTime();
        while (!moving.IsCompleted)
        {
            await server.AdvanceAsync(TimeSpan.FromMilliseconds(100));
        }

        Assert.True(await moving.InTime());
        Assert.Equal(2, (await NextAsync<BinaryEvent.YourTurn>(client)).Board.ValueAt(new Position(1, 1)));
    }

    [Fact]
    public async Task A_lobby_that_a_crash_left_behind_is_passed_over()
    {
        await using var server = await TestServer.StartAsync("topple-board=2x1");
        using var ghost = await server.ConnectAsync();
        await ghost.AskAsync("new topple game=t1", "join request", "badge 0 1 41", "digest trust");
        await server.RestartAsync();

        await using var ann = await BinaryClient.JoinAsync(At(server), "ann");
        await using var bob = await BinaryClient.JoinAsync(At(server), "bob");

        Assert.Equal(new BinaryEvent.PlayerJoined(2, 1, "bob"), await NextAsync<BinaryEvent.PlayerJoined>(ann));
    }

    private static BinaryOptions At(TestServer server, string door = "binary") =>
        new() { Server = server.AddressOf(door).ToString() };

    private static async Task<string> CodeOfAsync(Task attempt) =>
        (await Assert.ThrowsAsync<RefusedException>(attempt.InTime)).Refusal.Code;

    private static Task<TEvent> NextAsync<TEvent>(BinaryClient client) =>
        client.Events.OfType<TEvent>().FirstAsync().AsTask().InTime();

    private static async Task<int?> PlayAsync(BinaryClient client)
    {
        while (true)
        {
            switch (await NextAsync<BinaryEvent>(client))
            {
                case BinaryEvent.YourTurn turn:
                    await client.MoveAsync(turn.Board.MovesFor(client.Team).Last()).InTime();
                    break;
                case BinaryEvent.GameEnded end:
                    return end.Winner;
            }
        }
    }
}
