using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Fairdice.Host.Tests.Trays;

public sealed class TrayCommandTests : IDisposable
{
    private const string Evening = "2d20kh1+4 für Zoë\nroll d1!\nroll hidden d6\nunhide 3\nmove e2e4\nclose\n";

    private readonly TemporaryFolder _folder = new();
    private readonly HttpClient _http = new();

    public void Dispose()
    {
        _folder.Dispose();
        _http.Dispose();
    }

    [Fact]
    public async Task A_person_plays_at_a_tray_that_a_bot_watches_and_verifies_it_by_its_links()
    {
        await using var server = await TestServer.StartAsync();
        await using var ann = await server.ConnectClientAsync("ann");
        var tray = await ann.JoinTrayAsync(await ann.NewTableAsync("tray"));
        var bot = CommandRun.OfAsync("bot", "tray", "--name", "watcher", "--server", server.TextAddress);
        await tray
            .Events.FirstAsync(news => $"{news}".Contains("watcher joins", StringComparison.Ordinal))
            .AsTask()
            .InTime();

        var ben = await CommandRun.WithInputAsync(
            "d20+1 to hit\n"u8.ToArray(),
            "play",
            tray.Game,
            "--name",
            "ben",
            "--server",
            server.TextAddress
        );
        await tray.EnterAsync("close").InTime();

        const string Roll =
            @"\[4\] ben rolls ""1d20\+1 # to hit""\n.* = \d+ +\(secrets of the server, ann, watcher and ben\)";
        string ledger = $"{server.Http}ledgers/{tray.Id}";
        CommandRun[] runs =
        [
            ben,
            await bot,
            await CommandRun.OfAsync("verify", ledger, "--key", ann.ServerKey),
            await CommandRun.OfAsync("verify", $"{ledger}/4"),
            await CommandRun.OfAsync("verify", $"{server.Http}#/ledger/{tray.Id}/4"),
            await CommandRun.OfAsync("verify", ledger, $"{server.Http}receipts/{tray.Id}"),
        ];
        Assert.All(runs, run => Assert.Equal((0, ""), (run.ExitCode, run.Error)));
        Assert.Single(runs.Select(run => Assert.Single(Regex.Matches(run.Out, Roll)).Value).Distinct());
    }

    [Fact]
    public async Task A_ledger_verifies_however_it_was_saved()
    {
        string[] lines = await PlayAsync(Evening);
        var pretty = new JsonSerializerOptions { WriteIndented = true };
        string text = string.Join('\n', lines);
        byte[][] files =
        [
            Encoding.UTF8.GetBytes(text),
            Encoding.UTF8.GetBytes($"\uFEFF{text.Replace("\n", "\r\n")}\r\n\r\n"),
            Encoding.Unicode.GetBytes($"\uFEFF{text}"),
            Encoding.BigEndianUnicode.GetBytes(text),
            Encoding.Latin1.GetBytes(text),
            Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => JsonNode.Parse(line)!.ToJsonString(pretty)))),
            Encoding.UTF8.GetBytes($"[{string.Join(',', lines)}]"),
        ];

        var runs = await Task.WhenAll(files.Select(file => CommandRun.WithInputAsync(file, "verify", "-")));

        Assert.Equal(0, Assert.Single(runs.Distinct()).ExitCode);
        Assert.Contains("für Zoë", runs[0].Out);
    }

    [Fact]
    public async Task A_gap_and_a_changed_total_are_named_and_a_cut_line_is_unreadable()
    {
        string[] lines = await PlayAsync(Evening);

        var gap = await VerifyAsync(lines.Where((_, index) => index != 1));
        var changed = await VerifyAsync(lines.Select(line => line.Replace("\"value\":", "\"value\":1")));
        var cut = await VerifyAsync([.. lines[..^1], lines[^1][..200]]);

        Assert.Equal((1, 1, 2), (gap.ExitCode, changed.ExitCode, cut.ExitCode));
        Assert.Contains("entry 2 is missing", gap.Out);
        Assert.Contains("the totals of roll 2 do not follow", changed.Out);
        Assert.DoesNotContain("This is sound", gap.Out + changed.Out + cut.Out);
    }

    [Fact]
    public async Task Cards_are_proved_only_by_a_ledger_that_holds_their_audit()
    {
        string[] lines = await PlayAsync("deck main 9\ndeal main ann 2\nshow main #1\naudit main\n");

        var whole = await VerifyAsync(lines);
        var early = await VerifyAsync(lines[..4]);
        var alone = await VerifyAsync(lines[3..4]);

        Assert.Equal((0, 1, 1), (whole.ExitCode, early.ExitCode, alone.ExitCode));
        Assert.Contains("every card was the one that the shuffle gave", whole.Out);
        Assert.Contains("not proved: main", early.Out);
        Assert.DoesNotContain("This is sound", early.Out + alone.Out);
    }

    [Fact]
    public async Task A_name_from_telnet_is_shown_and_typed_in_its_own_letters()
    {
        await using var server = await TestServer.StartAsync();
        using var zoe = await server.ConnectAsync();
        await zoe.AskAsync("login xn--Zo-ija", "play tray game=t");

        byte[] typed = Encoding.UTF8.GetBytes("deck main 9\ndeal main Zoë\n");
        var run = await CommandRun.WithInputAsync(typed, "play", "t", "--name", "ann", "--server", server.TextAddress);

        Assert.Contains("ann deals 1 card of main to Zoë.", run.Out);
        Assert.DoesNotContain("xn--", run.Out);
    }

    [Theory]
    [InlineData("leave")]
    [InlineData("Exit")]
    public async Task A_tray_is_left_with_the_same_words_as_any_table(string word)
    {
        await using var server = await TestServer.StartAsync();

        byte[] typed = Encoding.UTF8.GetBytes($"move before\n{word}\nmove after\n");
        var run = await CommandRun.WithInputAsync(typed, "play", "tray", "--server", server.TextAddress);

        Assert.Contains("before", run.Out);
        Assert.DoesNotContain("after", run.Out);
    }

    [Fact]
    public async Task Two_headers_for_one_entry_prove_a_fork()
    {
        // A test server's key and seed are the same on each run, so two runs are one server with two stories.
        await File.WriteAllLinesAsync(_folder["a"], await PlayAsync("move on\nmove left\nd6\n", "insecure-seed=1"));
        await File.WriteAllLinesAsync(
            _folder["b"],
            (await PlayAsync("move on\nmove right\nd6\n", "insecure-seed=1"))[2..3]
        );
        await File.WriteAllLinesAsync(_folder["c"], await PlayAsync("d20\n"));

        var fork = await CommandRun.OfAsync("verify", _folder["a"], _folder["b"]);
        var strangers = await CommandRun.OfAsync("verify", _folder["a"], _folder["c"]);

        Assert.Equal((1, 2), (fork.ExitCode, strangers.ExitCode));
        Assert.Contains("FRAUD: the server has signed for two different headers as entry 3", fork.Out);
    }

    private static Task<CommandRun> VerifyAsync(IEnumerable<string> lines) =>
        CommandRun.WithInputAsync(Encoding.UTF8.GetBytes(string.Join('\n', lines)), "verify", "-");

    private async Task<string[]> PlayAsync(string typed, string flags = "")
    {
        await using var server = await TestServer.StartAsync(flags);
        var run = await CommandRun.WithInputAsync(
            Encoding.UTF8.GetBytes(typed),
            "play",
            "tray",
            "--name",
            "ann",
            "--server",
            server.TextAddress
        );
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
        string ledger = await _http.GetStringAsync(new Uri(server.Http, Regex.Match(run.Out, @"/ledgers/\w+").Value));
        return ledger.Split('\n', StringSplitOptions.RemoveEmptyEntries);
    }
}
