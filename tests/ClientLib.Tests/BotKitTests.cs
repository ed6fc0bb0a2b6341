using Fairdice.ClientLib.Testing;
using Fairdice.Engine;
using Fairdice.Engine.Rolls;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests;

public sealed class BotKitTests
{
    private readonly InMemoryServer _server = new(seed: 7);

    [Fact]
    public async Task A_bots_transcript_is_the_same_on_every_run()
    {
        var transcript = new Transcript();
        await using var client = await new InMemoryServer(seed: 7).ConnectAsync("mybot", transcript);
        await client.PlayAsync(await client.NewTableAsync("rolls", "size=2 bots=1"), new Roller(2));
        await Verify(transcript.ToString());
    }

    [Fact]
    public async Task Whichever_line_is_lost_each_event_comes_once_and_each_move_counts_once()
    {
        var expected = await PlayWithCutAsync(int.MaxValue, toClient: true);
        for (int cutAt = 0; cutAt < 40; cutAt++)
        {
            Assert.Equal(expected, await PlayWithCutAsync(cutAt, toClient: true));
            Assert.Equal(expected, await PlayWithCutAsync(cutAt, toClient: false));
        }
    }

    [Fact]
    public async Task A_bot_resumes_from_its_state_file_after_a_crash_at_any_point()
    {
        for (int crashAt = 1; crashAt <= 12; crashAt++)
        {
            using var folder = new TemporaryFolder();
            var (server, bot) = (new InMemoryServer(), new Roller(3));
            var options = server.OptionsFor("mybot") with { StateFile = folder["state.json"], InsecureSeed = null };
            string game = await CrashAsync(server, options, bot, crashAt);

            await using var client = await FairdiceClient.ConnectAsync(options);
            var result = await client.PlayAsync(game, bot).InTime();

            Assert.Equal((Verdict.Fair, "6"), (result.Verdict, result.Receipt!.Result));
            Assert.Equal([1, 2, 3, 4, 5, 6], bot.Events.OfType<TableEvent.Draw>().Select(draw => draw.Number));
            Assert.Empty(client.UnfinishedGames);
        }
    }

    [Fact]
    public async Task A_bots_illegal_move_is_reported_with_the_reason()
    {
        await using var client = await _server.ConnectAsync("mybot");
        string game = await client.NewTableAsync("rolls", "size=1");
        var refused = await Assert.ThrowsAsync<RefusedException>(() =>
            client.PlayAsync(game, new Roller(1, "roll banana")).InTime()
        );
        Assert.Contains("`banana` is not a SPEC", refused.Message);
    }

    [Fact]
    public async Task A_player_who_dislikes_the_terms_leaves_without_committing()
    {
        var transcript = new Transcript();
        await using var client = await _server.ConnectAsync("alice", transcript);
        string game = await client.NewTableAsync("dice");

        await Assert.ThrowsAsync<FairdiceException>(() =>
            client.JoinAsync(game, new JoinOptions { AcceptTerms = terms => terms["modulo"] == "14" }).InTime()
        );
        Assert.DoesNotContain("digest reveal", transcript.ToString());
    }

    [Fact]
    public async Task Rolls_asked_for_at_once_each_get_their_own_values()
    {
        await using var client = await _server.ConnectAsync("alice");
        var seat = await client.JoinAsync(await client.NewTableAsync("rolls", "size=1"));
        var rolls = await Task.WhenAll(
                Enumerable.Range(1, 20).Select(count => seat.RollAsync($"{count}d6+1", "a\nquit"))
            )
            .InTime();

        Assert.Equal(Enumerable.Range(1, 20), rolls.Select(roll => roll.Values.Count));
        Assert.All(rolls, roll => Assert.Equal(("a quit", roll.Values.Sum() + 1), (roll.Label, roll.Total)));
        Assert.Equal("limit", (await Assert.ThrowsAsync<RefusedException>(() => seat.RollAsync("501d6"))).Refusal.Code);
        Assert.Equal("20", (await seat.CloseAsync()).Receipt!.Result);
    }

    [Fact]
    public async Task A_link_that_goes_silent_is_replaced_within_45_seconds()
    {
        var clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider();
        var (links, isSilent) = (0, false);
        await using var client = await FairdiceClient.ConnectAsync(
            _server.OptionsFor("alice") with
            {
                Time = clock,
                OpenLink = _ =>
                    Task.FromResult(
                        ++links > 1 ? _server.Open() : new TamperedLink(_server.Open(), line => isSilent ? [] : [line])
                    ),
            }
        );
        var seat = await client.JoinAsync(await client.NewTableAsync("rolls", "size=1"));

        isSilent = true;
        var roll = seat.RollAsync("d6");
        clock.Advance(TimeSpan.FromSeconds(44));
        Assert.Equal(1, links);
        clock.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal((1, 2), ((await roll.InTime()).Number, links));
    }

    private static async Task<string> CrashAsync(InMemoryServer server, ClientOptions options, Bot bot, int crashAt)
    {
        // The process dies as it is about to send a line, and so never sends or hears another.
        var crashed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        int sent = 0;
        bool Passes(string line) =>
            !crashed.Task.IsCompleted
            && (!line.StartsWith("G ", StringComparison.Ordinal) || ++sent < crashAt || !crashed.TrySetResult());
        var client = await FairdiceClient.ConnectAsync(
            options with
            {
                OpenLink = _ => Task.FromResult<Links.ILink>(new TamperedLink(server.Open(), line => [line], Passes)),
            }
        );
        string game = await client.NewTableAsync("rolls", "size=2 bots=1");
        var playing = client.PlayAsync(game, bot);
        await crashed.Task.InTime();
        await client.DisposeAsync();
        await Assert.ThrowsAsync<FairdiceException>(() => playing);
        return game;
    }

    private static async Task<List<TableEvent>> PlayWithCutAsync(int cutAt, bool toClient)
    {
        var (server, bot, lines) = (new InMemoryServer(), new Roller(2), 0);
        bool Cuts(string line, bool isToClient) =>
            isToClient == toClient && line.StartsWith("G ", StringComparison.Ordinal) && lines++ == cutAt;
        await using var client = await FairdiceClient.ConnectAsync(
            server.OptionsFor("mybot") with
            {
                OpenLink = _ =>
                    Task.FromResult<Links.ILink>(
                        new TamperedLink(
                            server.Open(),
                            line => [Cuts(line, true) ? TamperedLink.Cut : line],
                            line => !Cuts(line, false)
                        )
                    ),
            }
        );
        var result = await client.PlayAsync(await client.NewTableAsync("rolls", "size=2 bots=1"), bot).InTime();
        Assert.Equal("4", result.Receipt!.Result);
        return bot.Events;
    }

    private sealed class Roller(int rolls, string move = "roll 2d6") : Bot<RollsView>
    {
        public List<TableEvent> Events { get; } = [];

        public override string ChooseMove(RollsView view) =>
            view.Rolls.Count(roll => roll.Seat == view.Seat) < rolls ? move : "closing";

        public override void OnEvent(TableEvent tableEvent) => Events.Add(tableEvent);
    }
}
