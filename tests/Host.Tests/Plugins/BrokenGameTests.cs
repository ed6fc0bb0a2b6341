using Fairdice.ClientLib;
using Fairdice.ClientLib.Testing;
using Fairdice.Engine;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Host.Live.Plugins;
using Fairdice.Protocol;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Plugins;

public sealed class BrokenGameTests
{
    [Theory]
    [InlineData("throw", "the game's rules threw InvalidOperationException: out of cheese")]
    [InlineData("waver", "the game's rules are not deterministic")]
    [InlineData("stick", "it waits for no move and no draw")]
    [InlineData("split", "text cannot hold control characters")]
    [InlineData("stray", "there is no seat 2")]
    [InlineData("flood", "at most 1000 lines")]
    [InlineData("quit-game", "the game gave up: no more")]
    public async Task Rules_that_misbehave_fail_their_table_with_a_sound_receipt(string move, string reason)
    {
        var result = await PlayAsync("toss", move);

        Assert.Equal(Verdict.Fail, result.Verdict);
        Assert.Contains(reason, result.Reason);
        Assert.True(result.Report!.IsSound);
    }

    [Fact]
    public async Task A_draw_behind_a_sealed_one_fails_the_table_since_no_player_could_prove_it_due() =>
        Assert.Contains("must be unsealed before the next one", (await PlayAsync("hide", "toss")).Reason);

    [Fact]
    public async Task A_games_line_cannot_pass_for_the_tables()
    {
        var result = await PlayAsync("forge", "toss", "win");

        Assert.Equal((Verdict.Fair, 3), (result.Verdict, result.Receipt!.Moves!.Count));
    }

    [Fact]
    public async Task Rules_that_hang_fail_their_own_table_while_another_plays_on()
    {
        var (stalling, stopped) = (new TaskCompletionSource(), new TaskCompletionSource());
        var game = new Gadget();
        game.Stall = () =>
        {
            try
            {
                game.Stall = () => { };
                stalling.SetResult();
                while (true)
                {
                    Thread.Yield();
                }
            }
            finally
            {
                stopped.SetResult();
            }
        };
        await using var server = await StartAsync(() => [game]);
        using var ann = await server.ConnectAsync();
        using var bob = await server.ConnectAsync();
        await ann.AskAsync("login ann", "play gadget size=1");

        await ann.SendAsync("stall");
        await stalling.Task.InTime();
        await bob.SendAsync("play gadget size=1", "win");
        await bob.ReadUntilAsync("finish fair");
        server.Clock.Advance(Watchdog.Patience);

        Assert.EndsWith(
            "finish fail the game's rules did not answer in time",
            (await ann.ReadUntilAsync("| P finish"))[^1]
        );
        await stopped.Task.InTime();
    }

    [Fact]
    public async Task A_table_that_failed_stays_closed_though_its_rules_would_now_play_on()
    {
        var game = new Gadget { Stall = () => throw new IOException("only this once") };
        await using var server = await StartAsync(() => [game]);
        using var ann = await server.ConnectAsync();
        string key = await ann.LoginAsync("ann");
        await ann.SendAsync("play gadget size=1 game=g", "stall");
        await ann.ReadUntilAsync("finish fail");

        game.Stall = () => { };
        await server.RestartAsync();
        using var again = await server.ConnectAsync();
        var heard = await again.AskAsync($"rejoin {key}", "G g | P win");

        Assert.DoesNotContain(heard, line => line.Contains("finish fair") || line.Contains("awaiting"));
        Assert.Contains(heard, line => line.StartsWith("G g | P error", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_table_waits_while_its_game_is_missing_and_keeps_its_version_beside_a_newer_one()
    {
        Game[] loaded = [new Gadget("1")];
        await using var server = await StartAsync(() => loaded);
        using var ann = await server.ConnectAsync();
        string key = await ann.LoginAsync("ann");
        await ann.AskAsync("play gadget size=1 game=old", "toss");

        loaded = [new Gadget("2")];
        await server.RestartAsync();
        using var tooEarly = await server.ConnectAsync();
        Assert.Contains(await tooEarly.AskAsync($"rejoin {key}", "G old | P win"), line =>
            line.Contains("error unavailable")
        );
        Assert.Contains("gadget is here in version 2, not 1", server.Log);

        loaded = [new Gadget("1"), new Gadget("2")];
        await server.RestartAsync();
        using var back = await server.ConnectAsync();
        var heard = await back.AskAsync(
            $"rejoin {key}",
            "G old | P win",
            "play gadget size=1 game=new",
            "G new | P win"
        );

        Assert.Contains("G old | P result - by version 1", heard);
        Assert.Contains("G new | P result - by version 2", heard);
    }

    [Fact]
    public async Task A_game_without_a_bot_says_so_rather_than_seat_one_that_never_moves()
    {
        await using var server = await StartAsync(() => [new Gadget()]);
        using var ann = await server.ConnectAsync();

        Assert.Contains(await ann.AskAsync("new gadget size=2 bots=1"), line =>
            line.Contains("gadget has no house bot")
        );
    }

    [Theory]
    [InlineData("take5", "1", "a game of its own called take5")]
    [InlineData("tray", "1", "a game of its own called tray")]
    [InlineData("My Game", "1", "its Name must be")]
    [InlineData("mine", "1 beta", "its Version must be")]
    public void A_game_that_tables_could_not_carry_is_refused_as_it_is_loaded(
        string name,
        string version,
        string cause
    ) =>
        Assert.Contains(
            cause,
            Assert.Throws<ArgumentException>(() => KnownGames.With([new Gadget(version, name)])).Message
        );

    private static Task<TestServer> StartAsync(Func<Game[]> games) =>
        TestServer.StartAsync(replace: services =>
            services.AddSingleton(provider =>
                KnownGames.With(games(), new Watchdog(provider.GetRequiredService<TimeProvider>()).Run)
            )
        );

    private static async Task<TableResult> PlayAsync(params string[] moves)
    {
        await using var ann = await new InMemoryServer { Games = [new Gadget()] }.ConnectAsync("ann");
        return await ann.PlayAsync(await ann.NewTableAsync("gadget", "size=1"), new Script(new(moves))).InTime();
    }

    private sealed class Script(Queue<string> moves) : Bot<PlainView>
    {
        public override string ChooseMove(PlainView view) => moves.Dequeue();
    }
}
