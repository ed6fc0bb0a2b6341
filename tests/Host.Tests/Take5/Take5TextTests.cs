using System.Text;

namespace Fairdice.Host.Tests.Take5;

public sealed class Take5TextTests
{
    [Fact]
    public Task A_person_is_shown_the_board_and_told_of_mistakes() =>
        Verify(
            Scenario.RunAsync(
                """
                alice> login alice
                alice> help take5
                alice> play take5 deck_size=30 size=3
                alice> play take5 game=t1 size=2 bot=lowest turn_count=2 stack_size=1 win_score=1
                alice> 55
                alice> card 999
                alice> stack A
                @ wait 3600
                alice> card 96
                """
            )
        );

    [Fact]
    public async Task Fairdice_play_shows_the_game_and_leaves_at_quit()
    {
        await using var server = await TestServer.StartAsync();
        using var input = new System.IO.Pipes.AnonymousPipeServerStream(System.IO.Pipes.PipeDirection.Out);
        using var typed = new System.IO.Pipes.AnonymousPipeClientStream(
            System.IO.Pipes.PipeDirection.In,
            input.ClientSafePipeHandle
        );
        using var watcher = await server.ConnectAsync();
        await watcher.AskAsync("new take5 game=t1 bots=1", "watch t1");
        var running = CommandRun.OfAsync(["play", "t1", "--server", server.TextAddress], typed, []);
        await watcher.ReadUntilAsync("P board ");
        await input.WriteAsync(Encoding.UTF8.GetBytes("card 999\nquit\n"));
        var run = await running;

        Assert.Matches(@"\n( \|[ 0-9]{3}\|){10}\r?\n", run.Out);
        Assert.Contains("Sorry: 999 is not in your hand", run.Out, StringComparison.Ordinal);
        Assert.Equal(1, run.ExitCode);
    }
}
