namespace Fairdice.Host.Tests.Cli;

public sealed class BotCommandTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public async Task A_bot_plays_as_many_games_as_it_is_told(int games)
    {
        await using var server = await TestServer.StartAsync();

        var run = await CommandRun.OfAsync(
            "bot",
            "rolls",
            "size=1",
            "--games",
            $"{games}",
            "--server",
            server.TextAddress
        );

        Assert.Equal(0, run.ExitCode);
        Assert.Equal(games, run.Out.Split('\n').Count(line => line.Contains("ended fair")));
    }
}
