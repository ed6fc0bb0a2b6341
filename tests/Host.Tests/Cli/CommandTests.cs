using System.Text;
using Fairdice.Host.Cli;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Server;

namespace Fairdice.Host.Tests.Cli;

public sealed class CommandTests
{
    [Fact]
    public async Task The_demo_shows_a_fair_roll_and_checks_its_receipt()
    {
        var run = await CommandRun.OfAsync("demo");
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        Assert.Equal(
            4,
            run.Out.Split('\n').Count(line => line.EndsWith("< G demo | P finish fair", StringComparison.Ordinal))
        );
        Assert.EndsWith("The receipt is sound, and the game was fair.\n", run.Out);
    }

    [Fact]
    public async Task Roll_hosts_and_joins_in_decimal_and_saves_a_receipt_that_verifies()
    {
        using var folder = new TemporaryFolder();
        await using var server = await TestServer.StartAsync();
        await using var onlooker = await server.ConnectClientAsync("onlooker");
        var hosting = CommandRun.OfAsync(
            "roll",
            "host",
            "t1",
            "--sides",
            "20",
            "--players",
            "1",
            "--server",
            server.TextAddress
        );
        while (!hosting.IsCompleted && (await onlooker.ListAsync()).Count == 0) { }

        var joined = await CommandRun.OfAsync(
            "roll",
            "join",
            "t1",
            "--server",
            server.TextAddress,
            "--receipt",
            folder["r.json"]
        );
        string shown = joined
            .Out.Split('\n')
            .Single(line => line.StartsWith("The die shows", StringComparison.Ordinal));
        var receipt = Engine.ReceiptVerifier.Verify(await File.ReadAllBytesAsync(folder["r.json"]), onlooker.ServerKey);

        Assert.Equal($"The die shows {Convert.ToInt32(receipt.Receipt.Outcome, 16) + 1} of 20.", shown);
        Assert.Contains(shown, (await hosting).Out);
        Assert.Equal((0, 0, true), ((await hosting).ExitCode, joined.ExitCode, receipt.IsFair));
    }

    [Fact]
    public async Task Play_commits_for_a_person_and_saves_the_receipt()
    {
        using var folder = new TemporaryFolder();
        await using var server = await TestServer.StartAsync();
        var run = await CommandRun.WithInputAsync(
            "roll 2d6\r\nroll banana\n\nhelp\nroll d20 to hit\n"u8.ToArray(),
            "play",
            "rolls",
            "--server",
            server.TextAddress,
            "--receipt",
            folder.Path
        );
        var verified = await CommandRun.OfAsync("verify", Directory.GetFiles(folder.Path).Single());

        Assert.Equal((0, 0), (run.ExitCode, verified.ExitCode));
        Assert.Matches(@"(?s)You roll 2d6: \d \+ \d = .*You roll 1?d20: \d+\s+\|   to hit.*saved as", run.Out);
        Assert.Contains("Sorry: `banana` is not a SPEC", run.Out);
        Assert.Contains("Committed: guest-", verified.Out);
    }

    [Fact]
    public async Task Verify_explains_and_exits_by_what_it_finds()
    {
        await using var server = await TestServer.StartAsync("insecure-seed=1");
        using var client = await server.ConnectAsync();
        var lines = await client.AskAsync(
            "login ann",
            "play dice game=t1",
            "new rolls game=t1",
            "closing",
            "receipt request"
        );
        string url = $"{server.Http}receipts/{lines.First(line => line.Contains("receipt id"))[^32..]}";
        byte[] failed = Convert.FromBase64String(lines[^2].Split(' ')[^1]);
        byte[] forged = Encoding.UTF8.GetBytes(
            Encoding.UTF8.GetString(failed).Replace("its maker ann", "\\u001b[2Jbob")
        );

        CommandRun[] runs =
        [
            await CommandRun.OfAsync("verify", url, "--key", lines[0][^64..]),
            await CommandRun.WithInputAsync(failed, "verify", "-"),
            await CommandRun.WithInputAsync(forged, "verify", "-"),
            await CommandRun.WithInputAsync("{\"format\":1}"u8.ToArray(), "verify", "-"),
            await CommandRun.WithInputAsync([], "verify", "-", "--key", "abc"),
        ];
        Assert.Equal([1, 1, 1, 2, 2], runs.Select(run => run.ExitCode));
        Assert.Equal(2, (await CommandRun.OfAsync("verify", $"{server.Http}receipts/0")).ExitCode);
        await Verify(string.Join('\n', runs.Select(run => run.Out + run.Error)));
    }

    [Theory]
    [InlineData("--port PORT --data NEW", "is already in use; choose another with --port.")]
    [InlineData("--port 0 --data USED", "Another fairdice server is using the data folder")]
    [InlineData("--port 0 --data USED/lock/below", "Cannot write to the data folder")]
    [InlineData("--port many", "--port must be a whole number from 0 to 65500, not 'many'.")]
    [InlineData("--bind 0.0.0.0 --insecure-seed 1", "works only with a loopback --bind")]
    [InlineData("--tls-key k.pem", "TLS needs both")]
    [InlineData("--tls-key k.pem --tls-certificate c.pem", "Cannot use the TLS certificate")]
    [InlineData("--plain gopher", "--plain takes text, http")]
    [InlineData("--config NEW", "Cannot read the config file")]
    [InlineData("--colour red", "See `fairdice serve --help`.")]
    public async Task A_server_that_cannot_start_says_why_in_one_sentence(string flags, string reason)
    {
        using var folder = new TemporaryFolder();
        await using var other = await TestServer.StartAsync();
        var run = await CommandRun.OfAsync([
            "serve",
            .. flags
                .Split(' ')
                .Select(word =>
                    word.Replace("PORT", $"{other.AddressOf("text").Port}")
                        .Replace("USED", other.DataPath)
                        .Replace("NEW", folder["new"])
                ),
        ]);

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(reason, Assert.Single(run.Error.Split('\n', StringSplitOptions.RemoveEmptyEntries)));
    }

    [Theory]
    [InlineData(null, null, "'file'")]
    [InlineData("variable", null, "'variable'")]
    [InlineData("variable", "flag", "'flag'")]
    public async Task A_flag_beats_a_variable_which_beats_the_file(string? variable, string? flag, string winner)
    {
        using var folder = new TemporaryFolder();
        await File.WriteAllTextAsync(folder["c.json"], """{"max-tables": "file"}""");
        var run = await CommandRun.OfAsync(
            ["serve", "--config", folder["c.json"], .. flag is null ? [] : (string[])["--max-tables", flag]],
            Stream.Null,
            variable is null ? [] : new() { ["FAIRDICE_MAX_TABLES"] = variable }
        );
        Assert.Contains(winner, run.Error);
    }

    [Fact]
    public async Task A_config_file_reads_the_same_however_it_was_written()
    {
        using var folder = new TemporaryFolder();
        await File.WriteAllTextAsync(
            folder["c.json"],
            "// mine\r\n{ \"maxTables\": 5.0, \"HTTP_PORT\": \"off\", \"plain\": [\"text\", \"http\"], \"data\": null, }",
            Encoding.Unicode
        );
        Assert.Equal(
            new Dictionary<string, string>
            {
                ["max-tables"] = "5",
                ["http-port"] = "off",
                ["plain"] = "text,http",
            },
            ConfigFile.Read(folder["c.json"])
        );
    }

    [Fact]
    public void Listening_beyond_loopback_in_clear_is_warned_of()
    {
        // The doors are only configured here, never bound.
        var settings = new ServerSettings(Features.Settings, new Dictionary<string, string> { ["bind"] = "0.0.0.0" });
        using var log = new StringWriter();
        using var logger = Host.Operations.Logging.Create(settings, log);
        new Listening(settings).WarnOfClearText(logger.CreateLogger("test"));
        Assert.Contains("The text door listens on 0.0.0.0 without TLS", log.ToString());
    }
}
