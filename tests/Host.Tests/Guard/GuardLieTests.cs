namespace Fairdice.Host.Tests.Guard;

public sealed class GuardLieTests : IAsyncLifetime
{
    private TestServer _server = null!;

    public async Task InitializeAsync() => _server = await TestServer.StartAsync();

    public async Task DisposeAsync() => await _server.DisposeAsync();

    [Theory]
    [InlineData("rolls", @"(rolled 1) \d", "$1 7", "rolled", 1, "the values of roll 1 are not those")]
    [InlineData("rolls", "draw 1 1 d6", "draw 1 1 d1", "draw", 0, "asked for no such roll")]
    [InlineData("rolls", "P id 1", "P id 0", "id", 0, "gave this player no seat")]
    [InlineData("rolls", "P result 2", "P result 3", "result", 2, "where the game gives `result 2`")]
    [InlineData("rolls", "receipt part ey", "receipt part AA", "result", 2, "its receipt is unreadable")]
    [InlineData("take5 win_score=1", "win_score=1", "win_score=9", "terms", 0, "when it was asked for")]
    [InlineData("tray", @"(total 2) \d", "$1 7", "total", 1, "Fraud by the server")]
    [InlineData("tray need=all", "need=all", "need=here", "terms", 0, "not those that you asked for")]
    public async Task A_lie_ends_the_table_in_fraud_and_is_never_passed_on(
        string table,
        string truth,
        string lie,
        string withheldVerb,
        int reveals,
        string complaint
    )
    {
        using var liar = new LyingProxy(_server, truth, lie);
        await using var guard = await RunningGuard.StartAsync(liar.Address);
        using var ann = await guard.ConnectAsync();
        List<string> lines = [];
        foreach (string line in (string[])[$"play {table} game=t", "roll d6", "roll d6", "closing"])
        {
            lines.AddRange(await ann.AskAsync(line));
        }

        await ann.HangUpAsync();
        ann.Dispose();
        var run = await guard.StopAsync();

        string finish = Assert.Single(lines, line => line.StartsWith("G t | P finish", StringComparison.Ordinal));
        string evidence = Assert.Single(Directory.GetFiles(guard.Saved));
        Assert.StartsWith("G t | P finish fraud Fraud by the server: ", finish);
        Assert.All([finish, run.Error], told => Assert.Contains(complaint, told));
        Assert.All([finish, run.Error], told => Assert.Contains(evidence, told));
        Assert.DoesNotContain(lines, line => line.StartsWith($"G t | P {withheldVerb} ", StringComparison.Ordinal));
        Assert.Equal(reveals, liar.Heard.Count(line => line.Contains("P share ") || line.Contains("P reveal ")));
        Assert.Equal(1, run.ExitCode);
    }

    [Theory]
    [InlineData("rolls", "# You rolled 20")]
    [InlineData("rolls", "G t | P you rolled 20")]
    [InlineData("rolls", "G t | P presence rolled 20")]
    [InlineData("rolls", "G u | P rolled 20")]
    [InlineData("tray", "G t | P you rolled 20")]
    [InlineData("topple", "G t | P board rolled 20")]
    public async Task Words_that_nothing_can_check_are_dropped(string rules, string words)
    {
        using var liar = new LyingProxy(_server, ".* P seed .*", $"$0\r\n{words}");
        await using var guard = await RunningGuard.StartAsync(liar.Address);
        using var ann = await guard.ConnectAsync();

        var lines = await ann.AskAsync($"play {rules} game=t", "say hello");

        Assert.Contains(lines, line => line.EndsWith(" hello", StringComparison.Ordinal));
        Assert.DoesNotContain(lines, line => line.Contains("rolled 20"));
    }

    [Fact]
    public async Task A_request_that_is_refused_once_still_has_its_terms_checked()
    {
        using var liar = new LyingProxy(_server, "join respond yes", "join respond no");
        await using var guard = await RunningGuard.StartAsync(liar.Address);
        using var ann = await guard.ConnectAsync();
        await ann.AskAsync("new dice modulo=14 game=t", "join request");

        liar.Lie = line =>
            line.Contains("P error out-of-order")
                ? "G t | P join respond yes\r\nG t | P modulo 1\r\nG t | P terms rules=dice modulo=1 hash=sha256"
                : line;

        Assert.Contains(await ann.AskAsync("join request"), line => line.Contains("when it was asked for"));
    }

    [Fact]
    public async Task The_guard_does_not_start_with_a_server_whose_key_is_not_the_pinned_one()
    {
        var run = await CommandRun.OfAsync(
            "guard",
            "--server",
            _server.TextAddress,
            "--port",
            "0",
            "--key",
            new string('7', 64)
        );

        Assert.Equal((1, ""), (run.ExitCode, run.Out));
        Assert.StartsWith("Fraud by the server: its key is ", run.Error);
    }
}
