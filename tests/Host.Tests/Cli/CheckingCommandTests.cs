using System.Text;
using System.Text.RegularExpressions;

namespace Fairdice.Host.Tests.Cli;

/// <summary>What the commands tell a person of a server's key, of its lies, and of a receipt's game.</summary>
public sealed class CheckingCommandTests : IAsyncLifetime, IDisposable
{
    private static readonly string OtherKey = new('7', 64);

    private readonly TemporaryFolder _folder = new();
    private TestServer _server = null!;

    public async Task InitializeAsync() => _server = await TestServer.StartAsync();

    public async Task DisposeAsync() => await _server.DisposeAsync();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_changed_key_stops_the_command_before_it_sends_anything_until_it_is_pinned()
    {
        using var proxy = new LyingProxy(_server);
        Assert.Equal(0, (await PlayAsync(proxy, "")).ExitCode);
        Assert.Matches($"^{proxy.Address} [0-9A-F]{{64}}\n$", await File.ReadAllTextAsync(_folder["known"]));

        proxy.Lie = line => Regex.Replace(line, @"(?<=^hello fairdice 1 )\w+", OtherKey);
        proxy.Heard.Clear();
        var warned = await PlayAsync(proxy, "", "--password", "mine");

        Assert.Equal(1, warned.ExitCode);
        Assert.StartsWith($"WARNING: the server at {proxy.Address} has changed its key.", warned.Error);
        Assert.Empty(proxy.Heard);
        Assert.Equal(0, (await PlayAsync(proxy, "", "--key", OtherKey)).ExitCode);
        Assert.Equal(0, (await PlayAsync(proxy, "")).ExitCode);
    }

    [Theory]
    [InlineData(@"(rolled 1) \d", "$1 7", "the values of roll 1 are not those that its draw gives")]
    [InlineData("P result 1", "P result 9", "it sent `result 9` where the game gives `result 1`")]
    [InlineData("P finish fair", "P closing", "it sent `closing` where `finish` was due")]
    public async Task A_lie_is_named_and_its_evidence_is_saved(string truth, string lie, string complaint)
    {
        using var proxy = new LyingProxy(_server, truth, lie);

        var run = await PlayAsync(proxy, "roll d6\n", "rolls", "--evidence", _folder["evidence"]);

        string saved = Assert.Single(Directory.GetFiles(_folder["evidence"]));
        Assert.Equal(1, run.ExitCode);
        Assert.Equal($"Fraud by the server: {complaint}. What this client saw is saved as {saved}.\n", run.Error);
        Assert.DoesNotContain("fair", run.Out);
        Assert.Contains(" | P share 1 ", await File.ReadAllTextAsync(saved));
    }

    [Fact]
    public async Task Play_goes_on_at_a_server_that_refuses_presence_as_the_first_release_does()
    {
        const string Refusal = "${table}error syntax this game has no `presence request`";
        using var proxy = new LyingProxy(_server, "^(?<table>.* P )presence table .*", Refusal);
        var refuse = proxy.Lie;
        proxy.Lie = line => Regex.Replace(refuse(line), ".* P presence .*", "");

        var run = await PlayAsync(proxy, "roll d1\n", "rolls", "--receipt", _folder["receipt"]);

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Contains("You roll", run.Out);
    }

    [Theory]
    [InlineData("dice")]
    [InlineData("rolls")]
    [InlineData("story")]
    [InlineData("take5")]
    [InlineData("topple")]
    public async Task Verify_tells_the_game(string game)
    {
        var run = await CommandRun.OfAsync("verify", Repository.PathOf($"tests/fixtures/1.0.0/receipts/{game}.json"));

        Assert.Equal(0, run.ExitCode);
        await Verify(run.Out).UseParameters(game);
    }

    private Task<CommandRun> PlayAsync(LyingProxy proxy, string typed, params string[] words) =>
        CommandRun.OfAsync(
            ["play", "--server", proxy.Address, .. words],
            new MemoryStream(Encoding.UTF8.GetBytes(typed)),
            new() { ["FAIRDICE_KNOWN_SERVERS"] = _folder["known"] }
        );
}
