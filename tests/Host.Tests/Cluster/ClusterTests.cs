using System.Diagnostics;
using Fairdice.ClientLib;
using Fairdice.Engine.Games;
using Fairdice.Protocol;
using Xunit.Abstractions;

namespace Fairdice.Host.Tests.Cluster;

/// <summary>Nodes judge each other by the real clock, so these run with the machine to themselves.</summary>
[CollectionDefinition(nameof(ClusterTests), DisableParallelization = true)]
[Collection(nameof(ClusterTests))]
public sealed class ClusterTests(ITestOutputHelper output)
{
    [SkippableFact]
    public async Task Each_game_is_played_across_two_nodes_and_sessions_and_rooms_span_them()
    {
        using var cluster = await TestCluster.StartAsync(2);
        await using var alice = await cluster.ConnectAsync("alice", 0);
        await using var bob = await cluster.ConnectAsync("bob", 1);
        foreach (var kind in GameCatalog.All)
        {
            string game = await alice.NewTableAsync(kind.Name, $"size=2 {SmallGames.TermsOf(kind.Name)}");
            Assert.Equal(game, Assert.Single(await bob.ListAsync(kind.Name)).Game);
            var results = await Task.WhenAll(
                    alice.PlayAsync(game, kind.HouseBots[0].Create()),
                    bob.PlayAsync(game, kind.HouseBots[0].Create())
                )
                .InTime();
            Assert.All(results, result => Assert.True(result.Report!.IsFair, result.Reason));
        }

        var hosted = await alice.HostAsync("T1", new TableOptions { Size = 1, Admit = _ => true });
        await bob.JoinAsync("t1");
        Assert.Equal(Verdict.Fair, (await hosted.WaitForResultAsync().InTime()).Verdict);
        Assert.Empty(await bob.ListAsync());

        await CheckSessionsAsync(cluster);
        await CheckRematchAsync(cluster);
        await CheckRoomsAndDoorsAsync(cluster);
    }

    [SkippableFact]
    public async Task A_rolling_restart_fails_no_table()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        using var cluster = await TestCluster.StartAsync(2);
        await using var load = await RollingLoad.StartAsync(cluster);

        foreach (var node in cluster.Nodes)
        {
            await node.SignalAsync("TERM");
            var (exitCode, log) = await node.WaitForExitAsync();
            Assert.Equal((0, true), (exitCode, log.Contains("Deadlines rest, because this node is stopping")));
            await node.StartAgainAsync();
            await load.MoreRollsAsync();
        }

        await load.FinishFairAsync();
        Assert.Equal((true, true), (load.HasRejoined(0), load.HasRejoined(1)));
    }

    [SkippableFact]
    public async Task The_operator_reaches_every_node_through_any()
    {
        using var cluster = await TestCluster.StartAsync(2);
        async Task<string> AdminAsync(string command)
        {
            var run = await CommandRun.OfAsync(["admin", .. command.Split(' '), "--data", cluster.Nodes[0].DataPath]);
            return run.Out + run.Error;
        }

        using var ann = await cluster.Nodes[0].ConnectAsync();
        using var mal = await cluster.Nodes[1].ConnectAsync();
        using var squatter = await cluster.Nodes[1].ConnectAsync();
        await ann.AskAsync("login ann", "play rolls game=r1");
        await mal.LoginAsync("mal");
        await squatter.LoginAsync("bob sesame");
        string second = $"127.0.0.1:{cluster.Nodes[1].AddressOf("text").Port + Host.Cluster.ClusterFeature.PortOffset}";

        Assert.Matches($"ann .*\nbob .*{second}\nmal .*{second}\n", await AdminAsync("who"));
        Assert.Matches("r1 .*rolls .*ann", await AdminAsync("tables"));
        Assert.Equal("Told 3 connections.\n", await AdminAsync("say hello"));
        await AdminAsync("ban mal");
        Assert.Equal(["# [operator] hello", "bye kicked"], await mal.ReadToEndAsync());
        Assert.Contains("is at a table", await AdminAsync("free ann"));
        await AdminAsync("free bob");
        Assert.Equal("bye kicked", (await squatter.ReadToEndAsync())[^1]);
        await AdminAsync("end r1");
        await ann.ReadUntilAsync("finish fail the operator ended");
        Assert.Contains("Refused", await AdminAsync("end nowhere"));

        await AdminAsync("drain");
        using var bob = await cluster.Nodes[1].ConnectAsync();
        Assert.Contains("banned", (await bob.AskAsync("login mal"))[^1]);
        Assert.Contains("about to be upgraded", (await bob.AskAsync("login bob", "new rolls"))[^1]);

        await AdminAsync($"drain --node {second}");
        Assert.Equal(["bye stopping"], await bob.ReadToEndAsync());
        await using var mover = await cluster.ConnectAsync("mover", 1);
        Assert.DoesNotMatch($"mover .*{second}", await AdminAsync("who"));
    }

    [SkippableFact]
    public async Task When_a_node_is_killed_under_load_every_table_goes_on_and_deadlines_still_fire()
    {
        using var cluster = await TestCluster.StartAsync(2);
        await using var load = await RollingLoad.StartAsync(cluster);
        using var idler = await cluster.Nodes[0].ConnectAsync();
        await idler.AskAsync("room r");
        using var maker = await cluster.Nodes[1].ConnectAsync();
        await maker.AskAsync("new rolls size=1 hold=8 game=idle");
        await idler.SendAsync("G idle | P join request trust");
        await idler.ReadUntilAsync("result 0");

        var clock = Stopwatch.StartNew();
        cluster.Nodes[1].Kill();
        await load.MoreRollsAsync();
        await load.FinishFairAsync();
        output.WriteLine($"All tables finished fair {clock.Elapsed.TotalSeconds:F1} s after the kill.");

        Assert.Equal((false, true), (load.HasRejoined(0), load.HasRejoined(1)));
        await idler.ReadUntilAsync("G idle | P finish fair");

        using var visitor = await cluster.Nodes[0].ConnectAsync();
        await idler.AskAsync("send 1");
        await visitor.AskAsync("room r", "send 2");
        await idler.ReadUntilAsync("\"Body\":2");
    }

    [SkippableFact]
    public async Task A_node_that_is_paused_and_resumed_gives_no_draw_a_second_result()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no SIGSTOP.");
        using var cluster = await TestCluster.StartAsync(2);
        await using var load = await RollingLoad.StartAsync(cluster);
        await using var observer = await cluster.ConnectAsync("observer", 0);
        int tables = (await observer.ListAsync()).Count;

        // Each table waits for bob, who sits on the frozen node and hears whatever it says when it wakes.
        var clock = Stopwatch.StartNew();
        await cluster.Nodes[1].SignalAsync("STOP");
        while (await cluster.CountOpenTablesAsync(0) < tables)
        {
            await observer.ListAsync().InTime();
        }

        output.WriteLine($"All tables had moved {clock.Elapsed.TotalSeconds:F1} s after the freeze.");
        await cluster.Nodes[1].SignalAsync("CONT");
        await load.MoreRollsAsync();
        await load.FinishFairAsync();
        string log = (await cluster.Nodes[1].WaitForExitAsync()).Log;
        Assert.Contains("gone on without this node", log);
        Assert.DoesNotContain("Orleans.Placement", log);
    }

    [SkippableFact]
    public async Task When_the_database_goes_away_and_comes_back_nothing_acknowledged_is_lost()
    {
        using var cluster = await TestCluster.StartAsync(2);
        await using var load = await RollingLoad.StartAsync(cluster);
        using var person = await cluster.Nodes[0].ConnectAsync();
        await person.AskAsync("play rolls");

        cluster.Database.GoAway();
        Assert.Contains("error unavailable", Assert.Single((await person.AskAsync("roll d6")).Distinct().Take(1)));
        cluster.Database.ComeBack();

        await load.MoreRollsAsync();
        await load.FinishFairAsync();
    }

    [SkippableFact]
    public async Task A_data_folder_migrates_whole_to_one_server_on_PostgreSQL_and_then_to_a_cluster()
    {
        using var cluster = new TestCluster();
        using var folder = new TemporaryFolder();
        List<string> before;
        await using (var server = await TestServer.StartAsync($"data={folder.Path}"))
        {
            using var client = await server.ConnectAsync();
            before = await client.AskAsync(
                "login ann sesame",
                "play dice",
                $"grammar part {Convert.ToBase64String("@start => {Hi}"u8)}",
                "grammar end",
                "play rolls game=r1",
                "roll d1000"
            );
        }

        string[] migrate = ["migrate", "--data", folder.Path, "--database", cluster.Database.Connection];
        Assert.StartsWith("Copied 2 tables, 1 receipts, 1 sessions", (await CommandRun.OfAsync(migrate)).Out);
        Assert.Equal(0, (await CommandRun.OfAsync(migrate)).ExitCode);

        async Task CheckAsync(RawClient client, int draw)
        {
            var after = await client.AskAsync(
                "login ann sesame",
                "G r1 | P roll d6",
                "grammar list",
                $"receipt request {before.First(line => line.Contains("receipt id"))[^32..]}"
            );
            Assert.Superset(
                new HashSet<string> { before[0], before[^1], $"G r1 | P draw {draw} 1 d6", "G r1 | P receipt end" },
                after.ToHashSet()
            );
            Assert.Contains(after, line =>
                line.Contains(
                    before.First(stored => stored.StartsWith("grammar stored", StringComparison.Ordinal)).Split(' ')[2]
                )
            );
        }

        using (var alone = await ServerProcess.StartAsync("--database", cluster.Database.Connection))
        {
            using var client = await alone.ConnectAsync();
            await CheckAsync(client, draw: 2);
        }

        await cluster.AddNodesAsync(1);
        using var clustered = await cluster.Nodes[0].ConnectAsync();
        await CheckAsync(clustered, draw: 3);
    }

    private static async Task CheckSessionsAsync(TestCluster cluster)
    {
        using var first = await cluster.Nodes[0].ConnectAsync();
        using var second = await cluster.Nodes[1].ConnectAsync();
        using var watcher = await cluster.Nodes[1].ConnectAsync();
        string key = await first.LoginAsync("carol");
        string rolled = (await first.AskAsync("play rolls game=r1", "roll d1000"))[^2];

        Assert.Contains("error name-taken", (await second.AskAsync("login CAROL"))[^1]);
        Assert.Contains(rolled, await second.AskAsync($"rejoin {key}"));
        Assert.Equal(["bye replaced"], await first.ReadToEndAsync());
        Assert.Contains(rolled, await watcher.AskAsync("watch r1"));
        Assert.Contains("error no-such-game", Assert.Single(await watcher.AskAsync("watch nowhere")));
        await second.AskAsync("closing");
        await watcher.ReadUntilAsync("finish fair");
    }

    private static async Task CheckRematchAsync(TestCluster cluster)
    {
        using var dan = await cluster.Nodes[0].ConnectAsync();
        using var eve = await cluster.Nodes[1].ConnectAsync();
        await dan.AskAsync("login dan", "new rolls size=2 game=again hash=tiger", "join request trust");
        await eve.AskAsync("login eve", "G again | P join request trust");
        await dan.AskAsync("presence request follow", "closing");

        await eve.AskAsync("rematch", "join request trust");
        await dan.ReadUntilAsync("presence rematch eve");
        await dan.SendAsync("join request trust");
        Assert.Contains("hash=tiger", (await dan.ReadUntilAsync("P terms"))[^1]);
    }

    private static async Task CheckRoomsAndDoorsAsync(TestCluster cluster)
    {
        using var here = await cluster.Nodes[0].ConnectAsync();
        using var there = await cluster.Nodes[1].ConnectAsync();
        await here.AskAsync("room lounge");
        await there.AskAsync("room lounge", "send {\"n\":1}");
        await here.ReadUntilAsync("\"Body\":{\"n\":1}");

        using var json = await RawClient.ConnectAsync(cluster.Nodes[1].AddressOf("take5"));
        await here.AskAsync("new take5 game=five", "join request trust");
        await json.SendAsync("""{"type":"register_request","data":null}""");
        await json.ReadUntilAsync("play_request");
    }
}
