using System.Text.Json.Nodes;
using Fairdice.Host.Operations;

namespace Fairdice.Host.Tests.Plugins;

/// <summary>The tutorial's game, loaded from its file by each command that takes one.</summary>
public sealed class LoadedGameTests
{
    private static readonly string Liars = OutsideProgram.Example("LiarsDice")[1];

    [Fact]
    public async Task Two_people_play_and_neither_they_nor_a_spectator_see_anothers_dice() =>
        await Verify(
            await Scenario.RunAsync(
                """
                ann> login ann
                ann> help liars
                ann> new liars dice=0
                ann> new liars sides=8
                ann> new liars dice=1 game=cups
                ann> join cups
                bob> login bob
                bob> join cups
                eve> watch cups
                bob> bid 1 2
                ann> liar
                ann> bid 1 2
                bob> liar
                """,
                $"games={Liars}"
            )
        );

    [Fact]
    public async Task A_bot_checks_a_whole_game_with_its_own_copy_of_the_rules()
    {
        await using var server = await TestServer.StartAsync($"games={Liars}");

        var run = await CommandRun.OfAsync(
            "bot",
            "liars",
            "size=3",
            "bots=2",
            "--games",
            Liars,
            "--games",
            "2",
            "--server",
            server.TextAddress
        );

        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Equal(2, run.Out.Split('\n').Count(line => line.Contains("ended fair")));
    }

    [Fact]
    public async Task A_client_without_the_game_commits_to_nothing_and_says_what_it_lacks()
    {
        await using var server = await TestServer.StartAsync($"games={Liars}");
        using var maker = await server.ConnectAsync();
        await maker.AskAsync("new liars game=cups");

        var run = await CommandRun.OfAsync("play", "cups", "--server", server.TextAddress);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("This table plays liars, version 1.", run.Error);
        Assert.Contains(await maker.AskAsync("list"), line =>
            line.StartsWith("table cups RAND 0/2", StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task The_arena_ranks_its_bots_and_verify_needs_the_game_to_call_a_receipt_sound()
    {
        using var folder = new TemporaryFolder();
        var arena = await CommandRun.OfAsync(
            "arena",
            "liars",
            "house",
            "house",
            "--games",
            Liars,
            "--games",
            "2",
            "--json",
            "--receipts",
            folder["r"]
        );
        string receipt = Directory.GetFiles(folder["r"])[0];

        var with = await CommandRun.OfAsync("verify", receipt, "--games", Liars);
        var without = await CommandRun.OfAsync("verify", receipt);

        Assert.Equal(2, JsonNode.Parse(arena.Out)!["bots"]!.AsArray().Sum(bot => (double)bot!["wins"]!));
        Assert.Equal((0, 1), (with.ExitCode, without.ExitCode));
        Assert.Matches(@"(?s)To bot\S+ alone: cup \d.*> liar.*Won by bot", with.Out);
        Assert.Matches(@"ok +secrets", without.Out);
        Assert.Contains("NOT CHECKED IN FULL", without.Out);
        Assert.Contains("liars, version 1", without.Out);
    }

    [Theory]
    [InlineData("missing.dll", "There is no file")]
    [InlineData("text.dll", "is not a .NET library")]
    [InlineData("other.dll", "has no public class that derives from Game")]
    public async Task A_file_that_holds_no_game_stops_the_server_with_a_sentence(string file, string cause)
    {
        using var folder = new TemporaryFolder();
        await File.WriteAllTextAsync(folder["text.dll"], "public class Game {}");
        File.Copy(OutsideProgram.Example("RollBot")[1], folder["other.dll"]);

        var refused = await Assert.ThrowsAsync<PlainException>(() => TestServer.StartAsync($"games={folder[file]}"));

        Assert.Contains(cause, refused.Message);
    }
}
