using Fairdice.Engine.Take5.Bots;

namespace Fairdice.Host.Tests.Blind;

/// <summary>A client with no cryptography at all, behind <c>fairdice guard</c>.</summary>
public sealed class BlindGuardTests
{
    [Fact]
    public async Task Take_5_looks_like_an_ordinary_game()
    {
        await using var server = await TestServer.StartAsync();
        await using var guard = await RunningGuard.StartAsync(server.TextAddress);
        await using var ben = await server.ConnectClientAsync("ben");
        await ben.NewTableAsync("take5", "game=t deal=blind turn_count=2 deck_size=8 win_score=1 stack_size=1");
        await ben.JoinAsync("t", new() { Bot = new LowestCardBot() });
        using var ann = await guard.ConnectAsync();
        await ann.SendAsync("login ann", "join t");

        var lines = new List<string>();
        var hand = new Queue<string>();
        while (lines is not [.., "G t | P closing"])
        {
            lines.AddRange(await ann.ReadUntilAsync("G t | P "));
            string[] words = lines[^1].Split(' ')[4..];
            hand = words[0] == "deal" ? new Queue<string>(words[1..]) : hand;
            if (words is ["card" or "stack", "request"])
            {
                await ann.SendAsync(words[0] == "card" ? $"card {hand.Dequeue()}" : "stack A");
            }
        }

        Assert.Contains("G t | P finish fair", lines);
        Assert.Contains(lines, line => line.Contains("# Your hand: "));
        Assert.Contains(lines, line => line.Contains("# Key of ben: "));
        Assert.DoesNotContain(lines, line => line.Contains("P blind "));
    }

    [Fact]
    public async Task A_tray_s_blind_deck_gives_an_ordinary_hand_and_a_ledger_that_verifies()
    {
        await using var server = await TestServer.StartAsync();
        await using var guard = await RunningGuard.StartAsync(server.TextAddress);
        await using var client = await server.ConnectClientAsync("ben");
        var ben = await client.JoinTrayAsync(await client.NewTableAsync("tray", "game=t"));
        using var ann = await guard.ConnectAsync();
        using var tom = await server.ConnectAsync();
        await ann.AskAsync("login ann", "join t");
        await tom.AskAsync("login tom", "join t");

        Assert.Contains("you have none here", (await tom.AskAsync("deck main standard blind"))[^1]);
        var lines = await ann.AskAsync("deck main standard blind", "deal main ann 2", "turn main");
        string[] hand = [.. lines.Where(line => line.Contains("P hand main ")).Select(line => line.Split(' ')[7])];
        Assert.Contains(lines, line => line.EndsWith($"Only you see: {hand[0]} {hand[1]}", StringComparison.Ordinal));
        await ann.AskAsync($"show main {hand[1]}");
        Assert.Contains(await tom.AskAsync(), line =>
            line.EndsWith($"ann shows from main: {hand[1]}", StringComparison.Ordinal)
        );

        var audit = await ben.AuditAsync("main").InTime();
        Assert.Equal(hand, audit.Cards.Take(2).Select(card => card.Face));
        var verified = await CommandRun.OfAsync("verify", $"{server.Http}ledgers/{ben.Id}");
        Assert.True(verified.ExitCode == 0, verified.Out);
        Assert.Contains("Checked: every card was the one that the shuffle gave.", verified.Out);
    }
}
