using System.Text.RegularExpressions;

namespace Fairdice.Host.Tests.Docs;

public sealed class ExampleTests
{
    [Fact]
    public void Each_block_of_CSharp_in_the_guide_to_bots_is_a_whole_file()
    {
        var blocks = Regex.Matches(
            Repository.Read("docs/bots.md"),
            @"(?s)(?:<!-- from (\S+) -->\n)?```csharp\n(.*?)```"
        );

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block => Assert.Equal(Repository.Read(block.Groups[1].Value), block.Groups[2].Value));
    }

    [Fact]
    public async Task The_host_and_both_players_see_one_fair_roll()
    {
        await using var server = await TestServer.StartAsync();
        var run = await OutsideProgram.RunAsync(
            OutsideProgram.Example("HostAndPlay"),
            ("FAIRDICE_SERVER", server.TextAddress)
        );
        Assert.Matches(
            @"^\w+ sees (\d+): Fair\s+\w+ sees \1: Fair\s+harry has receipt \w{32}\s+$",
            run.Out + run.Error
        );
    }

    [Fact]
    public async Task The_CSharp_bot_plays_a_house_bot()
    {
        await using var server = await TestServer.StartAsync();
        var run = await OutsideProgram.RunAsync(
            OutsideProgram.Example("RollBot"),
            ("FAIRDICE_SERVER", server.TextAddress)
        );
        Assert.StartsWith("Fair after", run.Out + run.Error);
    }

    [SkippableFact]
    public async Task The_Python_bot_plays_the_CSharp_bot()
    {
        string python = OutsideProgram.Require("python3");
        await using var server = await TestServer.StartAsync();
        await using var guard = await RunningGuard.StartAsync(server.TextAddress);
        await using var maker = await server.ConnectClientAsync("maker");
        (string, string)[] variables =
        [
            ("FAIRDICE_SERVER", server.TextAddress),
            ("FAIRDICE_GAME", await maker.NewTableAsync("rolls")),
        ];

        var runs = await Task.WhenAll(
            OutsideProgram.RunAsync([python, Repository.PathOf("examples/roll_bot.py"), guard.Address], variables),
            OutsideProgram.RunAsync(OutsideProgram.Example("RollBot"), variables)
        );

        Assert.All(runs, run => Assert.Equal((0, ""), (run.ExitCode, run.Error)));
        Assert.Matches(@"(?s)rolled 2d6: \d \d.*finish fair", runs[0].Out);
    }

    [SkippableTheory]
    [InlineData("roll_bot.py", "$^", "", 0, "finish fair")]
    [InlineData("roll_bot.py", @"(rolled 3) \d", "$1 7", 1, "finish fraud Fraud by the server: the values of roll 3")]
    [InlineData("take5_bot.py", "$^", "", 0, "finish fair")]
    [InlineData(
        "take5_bot.py",
        @"(P scores) \d+",
        "$1 999",
        1,
        "finish fraud Fraud by the server: it sent `scores 999"
    )]
    public async Task A_Python_bot_has_the_guards_verdict(
        string bot,
        string truth,
        string lie,
        int exitCode,
        string ending
    )
    {
        string python = OutsideProgram.Require("python3");
        await using var server = await TestServer.StartAsync();
        using var liar = new LyingProxy(server, truth, lie);
        await using var guard = await RunningGuard.StartAsync(liar.Address);

        var run = await OutsideProgram.RunAsync([python, Repository.PathOf($"examples/{bot}"), guard.Address]);

        Assert.Equal((exitCode, ""), (run.ExitCode, run.Error));
        Assert.StartsWith(ending, run.Out.TrimEnd().Split('\n')[^1]);
    }
}
