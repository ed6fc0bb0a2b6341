using Fairdice.ClientLib;
using Fairdice.Engine.Take5.Bots;

namespace Fairdice.Host.Tests.Blind;

public sealed class BlindTableTests
{
    private const string Short = "game=t deal=blind turn_count=3 stack_size=1 win_score=1 deck_size=60";

    private static JoinOptions WithBot => new() { Bot = new LowestCardBot() };

    [Fact]
    public async Task Whoever_cannot_hold_a_deck_is_told_why_before_sitting()
    {
        await using var server = await TestServer.StartAsync();
        using var raw = await server.ConnectAsync();
        await raw.AskAsync("login ann", $"new take5 {Short}");

        foreach (string request in (string[])["join t", "G t | P join request", "G t | P join request trust"])
        {
            Assert.Contains("error needs-check this table deals blind", (await raw.AskAsync(request))[^1]);
        }

        Assert.Contains("needs-check", (await raw.AskAsync("G t | P join request check", "G t | P digest trust"))[^1]);
        Assert.Contains("a house bot runs on the server", (await raw.AskAsync("play take5 deal=blind"))[^1]);
        Assert.Contains("a house bot runs on the server", (await raw.AskAsync("new take5 deal=blind bots=1"))[^1]);
        Assert.Contains("at most 208 cards", (await raw.AskAsync("new take5 deal=blind deck_size=209"))[^1]);
        Assert.Contains("hashes with sha256", (await raw.AskAsync("new take5 deal=blind hash=tiger"))[^1]);
        Assert.Contains("deal is `server`, or `blind`", (await raw.AskAsync("new take5 deal=yes"))[^1]);

        using var json = await RawClient.ConnectAsync(server.AddressOf("take5"));
        await json.SendAsync("""{"type":"register_request","data":{"game":"t"}}""");
        Assert.Contains("this table deals blind", (await json.ReadUntilAsync("error"))[^1]);
    }

    [Fact]
    public async Task A_bot_sees_an_ordinary_hand_and_the_verifier_recomputes_the_deal()
    {
        await using var server = await TestServer.StartAsync();
        await using var ann = await server.ConnectClientAsync("ann");
        var seat = await ann.JoinAsync(await ann.NewTableAsync("take5", Short), WithBot);

        var bot = await CommandRun.OfAsync("bot", "take5", "--server", server.TextAddress, "--game", "t");

        Assert.True(bot.ExitCode == 0, bot.Out + bot.Error);
        var lines = await seat.Events.Select(line => line.ToString()).ToListAsync().AsTask().InTime();
        var firstRound = lines.TakeWhile(line => line != "audited 1").Select(line => line.Split(' ')).ToList();
        var played = firstRound.Where(words => words is ["accepted", "card", _]).Select(words => words[2]);
        Assert.Equal(firstRound.Single(words => words[0] == "deal")[1..], played);
        Assert.DoesNotContain(firstRound, words => words[0] == "blind");

        var result = await seat.WaitForResultAsync();
        var verified = await CommandRun.OfAsync("verify", $"{server.Http}receipts/{result.Receipt!.Id}");
        Assert.Equal(0, verified.ExitCode);
        Assert.Contains("every pass of the shuffle was true", verified.Out);
    }

    [Fact]
    public async Task A_shuffle_survives_cut_links_a_killed_server_and_a_restarted_client()
    {
        using var folder = new TemporaryFolder();
        using var server = await ServerProcess.StartAsync();
        using var proxy = new FlakyProxy(server.AddressOf("text"), meanBytes: 4000, seed: 1);
        var locking = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var options = new ClientOptions
        {
            Server = server.TextAddress,
            Name = "ben",
            StateFile = folder["ben"],
        };
        var killer = new Transcript(line =>
        {
            if (line.Contains("P blind lock 53", StringComparison.Ordinal) && !locking.Task.IsCompleted)
            {
                server.Kill();
                locking.SetResult();
            }
        });
        await using var ann = await FairdiceClient.ConnectAsync(proxy.Address, "ann");
        var first = await ann.JoinAsync(await ann.NewTableAsync("take5", Short), WithBot).InTime();
        await using (var ben = await FairdiceClient.ConnectAsync(options with { Transcript = killer }))
        {
            await ben.JoinAsync("t", WithBot).InTime();
            await locking.Task.InTime();
        }

        await server.StartAgainAsync();
        await using var benAgain = await FairdiceClient.ConnectAsync(options);
        var second = await benAgain.JoinAsync("t", WithBot).InTime();

        Assert.True((await second.WaitForResultAsync().InTime()).IsProved);
        Assert.True((await first.WaitForResultAsync().InTime()).IsProved);
        Assert.NotEqual(0, proxy.Cuts);
    }

    [Fact]
    public async Task A_late_player_s_own_client_plays_its_lowest_card()
    {
        await using var server = await TestServer.StartAsync();
        await using var ann = await server.ConnectClientAsync("ann");
        await using var ben = await server.ConnectClientAsync("ben");
        await ann.JoinAsync(await ann.NewTableAsync("take5", $"{Short} deadline=10"), WithBot);
        var dawdler = await ben.JoinAsync("t");
        await using var lines = dawdler.Events.Select(line => line.ToString()).GetAsyncEnumerator();
        string lowest = (await NextAsync(lines, "deal")).Split(' ')[1];
        await NextAsync(lines, "chosen 1");

        await server.AdvanceAsync(TimeSpan.FromSeconds(10));

        Assert.Equal($"accepted card {lowest}", await NextAsync(lines, "accepted"));
        Assert.Contains($"2:{lowest}", (await NextAsync(lines, "played")).Split(' '));
    }

    private static async Task<string> NextAsync(IAsyncEnumerator<string> lines, string start)
    {
        do
        {
            Assert.True(await lines.MoveNextAsync().AsTask().InTime());
        } while (!lines.Current.StartsWith(start, StringComparison.Ordinal));
        return lines.Current;
    }
}
