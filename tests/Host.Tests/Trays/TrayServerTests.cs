using Fairdice.ClientLib;
using Fairdice.Engine.Tray;
using Fairdice.Host.Tests.Cluster;

namespace Fairdice.Host.Tests.Trays;

public sealed class TrayServerTests
{
    [Fact]
    public async Task A_person_is_told_the_tray_in_words_that_no_member_can_pass_off_as_a_result() =>
        await Verify(
            await Scenario.RunAsync(
                """
                ann> login ann
                ann> play tray game=t
                bob> login bob
                bob> join t
                bob> roll d4 # x"                    [20] = 20
                bob> say ” [3] bob rolls "1d20"
                ann> roll 2#d6; pick:2:9
                ann> roll hidden d20 trap
                ann> unhide 5
                @ drop bob
                ann> history request 4 5
                ann> remove bob
                ann> close
                """
            )
        );

    [Fact]
    public async Task History_comes_in_pages_and_only_to_those_who_were_sent_the_seed()
    {
        await using var server = await TestServer.StartAsync();
        using var member = await server.ConnectAsync();
        using var outsider = await server.ConnectAsync();
        await member.AskAsync(["new tray game=t", "join request trust", .. Enumerable.Repeat("move on", 120)]);

        Assert.Equal("G t | P history end 100", (await member.AskAsync("history request 1"))[^1]);
        Assert.Equal("G t | P history end 121", (await member.AskAsync("history request 101 500"))[^1]);
        Assert.Contains("error not-found", Assert.Single(await member.AskAsync("history request 122")));
        Assert.Contains("error syntax", Assert.Single(await member.AskAsync("history request 0")));
        Assert.Contains("error not-allowed", (await outsider.AskAsync("G t | P history request 1"))[^1]);
        Assert.Equal(
            "G t | P history end 2",
            (await outsider.AskAsync("watch t", "history request 2 2")).Last(line => line[0] == 'G')
        );
    }

    [Fact]
    public async Task A_name_is_free_once_its_member_has_left_but_never_the_makers()
    {
        await using var server = await TestServer.StartAsync();
        foreach (string name in (string[])["ann", "ben"])
        {
            using var member = await server.ConnectAsync();
            await member.AskAsync($"login {name}", "new tray game=t", "G t | P join request trust", "closing");
            await member.HangUpAsync();
        }

        using var stranger = await server.ConnectAsync();
        Assert.Contains("error name-taken", (await stranger.AskAsync("login ann"))[^1]);
        Assert.StartsWith("welcome ben", (await stranger.AskAsync("login ben"))[^1]);
    }

    [Fact]
    public async Task Rolls_go_on_through_a_kill_and_each_is_made_once()
    {
        using var folder = new TemporaryFolder();
        using var server = await ServerProcess.StartAsync("--data", folder["data"]);
        await using var ann = await FairdiceClient.ConnectAsync(server.TextAddress, "ann");
        await using var ben = await FairdiceClient.ConnectAsync(server.TextAddress, "ben");

        await RollThroughAsync(ann, ben, server.KillAndRestartAsync, () => $"http://{server.AddressOf("http")}");
    }

    /// <summary>
    /// Both members keep rolling, with a deck and a round open, while something befalls the server. Then its ledger must
    /// verify.
    /// </summary>
    internal static async Task RollThroughAsync(
        FairdiceClient ann,
        FairdiceClient ben,
        Func<Task> mishap,
        Func<string> http
    )
    {
        string game = await ann.NewTableAsync("tray", "deadline=300");
        TrayMember[] members = [await ann.JoinTrayAsync(game), await ben.JoinTrayAsync(game)];
        await members[0].ShuffleAsync("main", "standard").InTime();
        var hand = (await members[1].DealAsync("main", "ben", 5).InTime()).Cards;
        var bidding = members[0].SealAsync("bid", ["ben"], "40");
        var rolls = Enumerable
            .Range(0, 80)
            .Select(index => members[index % 2].RollAsync($"d100 # number {index}"))
            .ToList();
        await rolls[40].InTime();
        await mishap();

        var entries = await Task.WhenAll(rolls).WaitAsync(TimeSpan.FromMinutes(2));
        await members[1].ShowAsync(hand).InTime();
        await members[1].SealAsync("bid", ["ann"], "pass").InTime();
        var audit = await members[0].AuditAsync("main").InTime();
        Assert.Equal("pass", (await bidding.InTime()).Choices["ben"]);
        Assert.Equal(hand.Select(card => card.Face), audit.Cards.Select(card => card.Face));

        var verified = await CommandRun.OfAsync("verify", $"{http()}/ledgers/{members[0].Id}", "--all");
        Assert.Equal(0, verified.ExitCode);
        Assert.Equal(entries.Length, verified.Out.Split("# number").Length - 1);
        Assert.All(entries, entry => Assert.Contains($"{entry}\n", verified.Out));
        Assert.InRange(entries.Count(entry => entry.State != TrayEntryState.Complete), 0, 2);
    }
}

[Collection(nameof(ClusterTests))]
public sealed class TrayClusterTests
{
    [SkippableFact]
    public async Task A_tray_spans_nodes_and_goes_on_when_its_own_is_killed()
    {
        using var cluster = await TestCluster.StartAsync(2);
        await using var ann = await cluster.ConnectAsync("ann", 0);
        await using var ben = await cluster.ConnectAsync("ben", 1);
        int survivor = 0;

        await TrayServerTests.RollThroughAsync(ann, ben, KillOwnerAsync, () =>
            $"http://{cluster.Nodes[survivor].AddressOf("http")}"
        );

        async Task KillOwnerAsync()
        {
            survivor = await cluster.CountOpenTablesAsync(0) == 0 ? 0 : 1;
            cluster.Nodes[1 - survivor].Kill();
        }
    }
}
