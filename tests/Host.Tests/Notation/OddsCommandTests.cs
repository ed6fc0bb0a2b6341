namespace Fairdice.Host.Tests.Notation;

public sealed class OddsCommandTests
{
    [Fact]
    public async Task Odds_are_exact_where_they_can_be_and_say_so_where_not()
    {
        string[][] runs =
        [
            ["2d6", "+", "3"],
            ["-d4"],
            ["d6!"],
            ["3d4!kh1; pick:6:49"],
            ["20d20"],
            ["--csv", "max(d2,d2)"],
            ["3d6r1"],
        ];
        List<string> transcript = [];
        foreach (string[] arguments in runs)
        {
            var run = await CommandRun.OfAsync(["odds", .. arguments]);
            transcript.Add($"$ fairdice odds {string.Join(' ', arguments)}\n{run.Out}{run.Error}exit {run.ExitCode}\n");
        }

        await Verify(string.Join('\n', transcript));
    }
}
