using System.Text.Json.Nodes;
using Fairdice.Engine;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;

namespace Fairdice.Host.Tests.Arena;

public sealed class ArenaTests
{
    private static readonly string[] ShortGame = SmallGames.TermsOf("take5").Split(' ');

    // The arena runs on the real clock. No test that passes waits for these.
    private static readonly string[] Unhurried = ["--deadline", "600", "--start-deadline", "600"];

    public static TheoryData<string> Games => [.. GameCatalog.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Games))]
    public async Task Every_game_is_played_out_and_the_report_agrees_with_its_receipts(string rules)
    {
        using var folder = new TemporaryFolder();
        var kind = GameCatalog.Find(rules)!;
        string[] terms = SmallGames.TermsOf(rules).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var report = await RunAsync([
            rules,
            kind.HouseBots[0].Name,
            kind.HouseBots[^1].Name,
            .. terms,
            "--games",
            "2",
            "--receipts",
            folder["kept"],
            .. Unhurried,
        ]);
        var receipts = Directory
            .GetFiles(folder["kept"])
            .Order()
            .Select(path => ReceiptVerifier.Verify(File.ReadAllBytes(path)))
            .ToList();

        Assert.Equal(2, (int)report["finished"]!);
        Assert.All(receipts, receipt => Assert.True(receipt.IsFair));
        Assert.Equal(["bot1.game-1", "bot2.game-2"], receipts.Select(receipt => receipt.Receipt.Seats[1].Name));
        var standings = receipts.Select(receipt => kind.StandingsOf(receipt.Receipt)).ToList();
        Assert.Equal(standings[0] is not null, (bool)report["has_winners"]!);
        if (standings is [{ } first, { } second])
        {
            static double Win(Standings game, int seat) => game.Winners.Contains(seat) ? 1.0 / game.Winners.Count : 0;
            Assert.Equal(Win(first, 1) + Win(second, 2), (double)report["bots"]![0]!["wins"]!);
            Assert.Equal((first.Scores[0] + second.Scores[1]) / 2, (double)report["bots"]![0]!["score"]!["value"]!);
        }
    }

    [Fact]
    public async Task A_game_without_winners_is_said_to_have_none()
    {
        var run = await CommandRun.OfAsync(["arena", "rolls", "echo", "--games", "1", .. Unhurried]);

        Assert.EndsWith(
            "Nobody wins or scores at rolls, so there is nothing to rank. Games played to the end: 1.\n",
            run.Out,
            StringComparison.Ordinal
        );
    }

    [SkippableFact]
    public async Task The_python_example_and_fairdice_bot_find_their_table()
    {
        RequirePython();
        string bot = $"'{string.Join("' '", ServerProcess.Program)}' bot take5";
        string example = $"python3 '{Repository.PathOf("examples/take5_bot.py")}'";
        string jsonBot = $"python3 '{Repository.PathOf("tests/Host.Tests/Arena/json_bot.py")}'";
        var report = await RunAsync([
            "take5",
            $"{example} {{server}}",
            bot,
            jsonBot,
            $"{jsonBot} {{host}}:{{take5-port}}",
            "win_score=25",
            "--games",
            "2",
            .. Unhurried,
        ]);

        Assert.True((int)report["finished"]! == 2, report.ToJsonString());
    }

    [SkippableFact]
    public async Task A_program_that_exits_loses_and_the_others_share_its_games()
    {
        Skip.If(OperatingSystem.IsWindows(), "The command is for a POSIX shell.");
        var run = await CommandRun.OfAsync([
            "arena",
            "take5",
            "lowest",
            "echo \"[red] $FAIRDICE_PLAYER at {game}\" >&2; exit 3",
            "lowest",
            .. ShortGame,
            "--games",
            "3",
            .. Unhurried,
        ]);

        Assert.Equal(0, run.ExitCode);
        await Verify(run.Out);
    }

    [SkippableTheory]
    [InlineData("take5-port", """{\"type\":\"register_request\"}""", "play_request")]
    [InlineData("take5-port", """{\"type\":\"register_request\",\"data\":{}}""", "play_request")]
    [InlineData("port", "join {game}", "card request")]
    public async Task A_program_that_crashes_in_play_loses_without_a_deadline_passing(
        string port,
        string greeting,
        string cue
    )
    {
        var report = await RunAsync([
            "take5",
            "lowest",
            Script(port, greeting, cue, "1 / 0"),
            "--games",
            "2",
            .. Unhurried,
        ]);

        Assert.Equal(
            [(2.0, 0), (0.0, 2)],
            report["bots"]!.AsArray().Select(bot => ((double)bot!["wins"]!, (int)bot["forfeits"]!))
        );
        Assert.Contains(
            "ZeroDivisionError",
            (string)report["bots"]![1]!["first_forfeit"]!["cause"]!,
            StringComparison.Ordinal
        );
    }

    [SkippableTheory]
    [InlineData("join {game}", "missed a deadline")]
    [InlineData(
        """G {game} | P join request\ndigest reveal " + os.urandom(32).hex().encode() + b" """,
        "did not send a share"
    )]
    public async Task A_program_that_stalls_loses_at_its_first_deadline(string greeting, string cause)
    {
        string staller = Script("port", greeting, "no such line", "");
        var report = await RunAsync([
            "take5",
            staller,
            staller,
            "--games",
            "1",
            "--deadline",
            "1",
            "--start-deadline",
            "600",
        ]);

        Assert.All(report["bots"]!.AsArray(), bot =>
            Assert.Contains(cause, (string)bot!["first_forfeit"]!["cause"]!, StringComparison.Ordinal)
        );
        Assert.All(report["bots"]!.AsArray(), bot => Assert.Equal(0, (double)bot!["wins"]!));
    }

    [SkippableFact]
    public async Task A_program_that_never_connects_loses_and_is_stopped()
    {
        Skip.If(OperatingSystem.IsWindows(), "The command is for a POSIX shell.");
        var report = await RunAsync(["take5", "sleep 600", "lowest", "--games", "1", "--start-deadline", "1"]);

        Assert.Equal("took no seat within 1 s", (string)report["bots"]![0]!["first_forfeit"]!["cause"]!);
        Assert.Equal(1, (double)report["bots"]![1]!["wins"]!);
    }

    [Theory]
    [InlineData("dice lowest lowest", "cannot play 'dice'")]
    [InlineData("take5 lowest", "for 2 to 10 players, not 1")]
    [InlineData("take5 win_score=3", "Name a bot for each seat")]
    [InlineData("take5 lowest lowest deck_size=9", "deck_size of 24 or more")]
    [InlineData("take5 lowest lowest size=3", "sets size= itself")]
    [InlineData("take5 lowest lowest --gmaes 3", "no option '--gmaes'")]
    [InlineData("take5 lowest lowest --games 0", "--games must be a whole number")]
    public async Task A_run_that_cannot_be_played_says_why(string words, string cause)
    {
        var run = await CommandRun.OfAsync(["arena", .. words.Split(' ')]);

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    private static void RequirePython() =>
        Skip.If(
            OperatingSystem.IsWindows()
                || !Environment
                    .GetEnvironmentVariable("PATH")!
                    .Split(':')
                    .Any(folder => File.Exists(Path.Combine(folder, "python3"))),
            "This needs python3 and a POSIX shell."
        );

    /// <summary>A command that connects, sends a greeting, reads until a line holds the cue, and then does something.</summary>
    private static string Script(string port, string greeting, string cue, string then)
    {
        RequirePython();
        return $$"""
            python3 -c 'import os, socket
            link = socket.create_connection(("{host}", {{{port}}}))
            link.sendall(b"{{greeting}}\n")
            next(line for line in link.makefile() if "{{cue}}" in line)
            {{then}}'
            """;
    }

    private static async Task<JsonNode> RunAsync(string[] words)
    {
        var run = await CommandRun.OfAsync(["arena", .. words, "--json"]);
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        return JsonNode.Parse(run.Out)!;
    }
}
