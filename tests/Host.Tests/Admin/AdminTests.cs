using System.Text.Json.Nodes;
using Fairdice.Host.Tests.Telnet;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Admin;

/// <summary><c>fairdice admin</c> on the server's own machine.</summary>
public sealed class AdminTests
{
    public static TheoryData<string> Games => ["rolls", "story", "take5", "topple"];

    [Fact]
    public async Task An_evening_at_the_club()
    {
        await using var server = await TestServer.StartAsync("insecure-seed=1 password=pw");
        using var ann = await server.ConnectAsync();
        using var mal = await server.ConnectAsync();
        await ann.AskAsync(
            "password pw",
            "login ann sesame",
            "play rolls game=Lounge",
            "new take5 game=hidden listed=no"
        );
        await mal.AskAsync("password pw", "login mal");
        string transcript = "";
        string[] commands =
        [
            "who",
            "tables",
            "tables --json",
            "say back in five",
            "kick nobody",
            "ban mal --reason spam",
            "ban 192.0.2.0/24",
            "ban 2001:db8::7",
            "ban 192.0.2.300",
            "ban name:10.0.0.1",
            "bans",
            "unban 192.0.2.7",
            "unban MAL",
            "free ann",
            "end nowhere",
            "end lounge",
            "end lounge",
            "drain",
            "drain --node elsewhere",
            "drain --undo --wait",
            "drain --undo",
        ];
        foreach (string command in commands)
        {
            var run = await AdminAsync(server, command.Split(' '));
            transcript +=
                $"$ fairdice admin {command}\n{run.Out}{run.Error}{(run.ExitCode == 0 ? "" : $"(exit {run.ExitCode})\n")}\n";
        }

        var heard = (await ann.AskAsync())
            .Select(line => $"ann< {line}")
            .Concat((await mal.ReadToEndAsync()).Select(line => $"mal< {line}"));
        var logged = server.Log.Split('\n').Where(line => line.Contains(" ordered ")).Select(line => line[20..]);
        await Verify(transcript + string.Join('\n', [.. heard, "", .. logged]));
    }

    [Theory]
    [MemberData(nameof(Games))]
    public async Task A_checking_client_takes_the_operators_ending_which_blames_nobody(string rules)
    {
        await using var server = await TestServer.StartAsync();
        await using var ann = await server.ConnectClientAsync("ann");
        await using var bob = await server.ConnectClientAsync("bob");
        string game = await ann.NewTableAsync(rules, $"size=2 {SmallGames.TermsOf(rules)}");
        var seats = await Task.WhenAll(ann.JoinAsync(game), bob.JoinAsync(game)).InTime();
        bool IsUnderWay(TableEvent line) => rules == "rolls" ? line is TableEvent.Id : line is TableEvent.GameLine;
        await seats[0].Events.FirstAsync(IsUnderWay).AsTask().InTime();

        Assert.Equal(0, (await AdminAsync(server, "end", game)).ExitCode);

        foreach (var seat in seats)
        {
            var result = await seat.WaitForResultAsync().InTime();
            Assert.Equal(
                (Verdict.Fail, "the operator ended this table; no player is at fault"),
                (result.Verdict, result.Receipt!.Reason)
            );
            Assert.All(result.Report!.Checks, check => Assert.True(check.Passed, check.Name));
        }
    }

    [Fact]
    public async Task An_ended_tray_keeps_a_sound_ledger_and_its_member_cries_no_fraud()
    {
        await using var server = await TestServer.StartAsync();
        await using var ann = await server.ConnectClientAsync("ann");
        var tray = await ann.JoinTrayAsync(await ann.NewTableAsync("tray", "")).InTime();
        var roll = await tray.RollAsync("d20").InTime();

        Assert.Equal(0, (await AdminAsync(server, "end", tray.Game)).ExitCode);

        var ending = await Assert.ThrowsAsync<ClientLib.FairdiceException>(() => tray.WaitForEndAsync().InTime());
        var verified = await CommandRun.OfAsync("verify", $"{server.Http}ledgers/{tray.Id}", "--all");
        Assert.Contains("the operator ended", ending.Message);
        Assert.Equal((0, true), (verified.ExitCode, verified.Out.Contains($"{roll}")));
    }

    [Fact]
    public async Task A_checking_client_passes_on_what_the_operator_says()
    {
        await using var server = await TestServer.StartAsync();
        var heard = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        await using var ann = await ClientLib.FairdiceClient.ConnectAsync(
            new ClientLib.ClientOptions { Server = server.TextAddress, OnNotice = heard.SetResult }
        );

        await AdminAsync(server, "say", "back in five");

        Assert.Equal("back in five", await heard.Task.InTime());
    }

    [Fact]
    public async Task Telnet_visitors_hear_the_operator_and_go_by_the_names_that_they_typed()
    {
        await using var server = await TestServer.StartAsync();
        using var nameless = await TerminalClient.ConnectAsync(server, 80);
        using var zoe = await TerminalClient.ConnectAsync(server, 80);
        await nameless.PressAsync();
        await zoe.TypeAsync("name Zoë");

        Assert.Equal("Told 2 connections.\n", (await AdminAsync(server, "say", "back in five")).Out);
        Assert.Contains("From the operator: back in five", await nameless.PressAsync());
        Assert.Contains("\nZoë ", (await AdminAsync(server, "who")).Out);
        Assert.Equal("Banned Zoë, and closed 1 connection.\n", (await AdminAsync(server, "ban", "Zoë")).Out);
        Assert.Contains("banned Zoë", string.Join(' ', await nameless.TypeAsync("name Zoë")));
    }

    [Fact]
    public async Task No_report_holds_a_secret_a_key_or_a_hand()
    {
        await using var server = await TestServer.StartAsync();
        using var ann = await server.ConnectAsync();
        await ann.AskAsync("login ann sesame", "play take5 game=t1");

        string shown = "";
        foreach (string report in (string[])["who", "tables", "bans"])
        {
            shown += (await AdminAsync(server, report, "--json")).Out;
        }

        var table = JsonNode.Parse((await AdminAsync(server, "tables", "--json")).Out)!["tables"]![0]!.AsObject();
        Assert.Equal(["game", "listed", "rules", "stage", "people"], table.Select(member => member.Key));
        Assert.DoesNotMatch("sesame|[0-9A-Fa-f]{16}", shown);
    }

    [Fact]
    public async Task Bans_hold_at_every_way_in_and_survive_a_restart()
    {
        await using var server = await TestServer.StartAsync();
        using var before = await server.ConnectAsync();
        string key = await before.LoginAsync("mal");
        await AdminAsync(server, "ban", "Mal");
        await server.RestartAsync();

        foreach (string attempt in (string[])["login MAL", "login mal secret", $"rejoin mal {key}", $"rejoin {key}"])
        {
            using var mal = await server.ConnectAsync();
            Assert.Contains("error not-allowed the operator has banned", (await mal.AskAsync(attempt))[^1]);
        }

        using var inRoom = await server.ConnectAsync();
        using var silent = await RawClient.ConnectAsync(server.AddressOf("http"));
        await silent.SendAsync("GET /healthz HTTP/1.1", "Host: h", "");
        await silent.ReadUntilAsync("200 OK");
        await inRoom.AskAsync("room lounge");
        await AdminAsync(server, "ban", "127.0.0.0/8");
        Assert.Equal("bye kicked", (await inRoom.ReadToEndAsync())[^1]);
        await silent.ReadToEndAsync();

        await server.RestartAsync();
        using var refused = await server.ConnectAsync();
        Assert.Contains("banned your address", (await refused.ReadToEndAsync())[^1]);

        await AdminAsync(server, "unban", "127.0.0.0/8");
        using var welcome = await server.ConnectAsync();
        Assert.NotEmpty(await welcome.LoginAsync("ann"));
    }

    [Fact]
    public async Task A_freed_name_loses_its_secret_its_key_and_its_connection()
    {
        await using var server = await TestServer.StartAsync();
        using var squatter = await server.ConnectAsync();
        string key = await squatter.LoginAsync("ann sesame");

        Assert.Equal(0, (await AdminAsync(server, "free", "ANN")).ExitCode);

        Assert.Equal(["bye kicked"], await squatter.ReadToEndAsync());
        await server.RestartAsync();
        using var ann = await server.ConnectAsync();
        Assert.Contains("error bad-key", (await ann.AskAsync($"rejoin {key}"))[^1]);
        Assert.NotEmpty(await ann.LoginAsync("ann another"));
    }

    [Fact]
    public async Task A_removed_grammar_is_gone_but_its_story_goes_on()
    {
        await using var server = await TestServer.StartAsync();
        using var ann = await server.ConnectAsync();
        var stored = await ann.AskAsync(
            $"grammar part {Convert.ToBase64String("@start => {Buy {now|later}.}"u8)}",
            "grammar end"
        );
        string hash = stored.Single(line => line.StartsWith("grammar stored", StringComparison.Ordinal)).Split(' ')[2];
        await ann.AskAsync($"new story game=s1 size=1 grammar={hash}");

        Assert.Equal(0, (await AdminAsync(server, "remove-grammar", hash.ToUpperInvariant())).ExitCode);

        Assert.Contains("comes with the program", (await AdminAsync(server, "remove-grammar", "lighthouse")).Error);
        await server.RestartAsync();
        using var bob = await server.ConnectAsync();
        Assert.DoesNotContain(await bob.AskAsync("grammar list"), line => line.Contains(hash));
        Assert.Contains("error not-found", (await bob.AskAsync($"new story grammar={hash}"))[^1]);
        Assert.Contains(await bob.AskAsync("join s1"), line => line.Contains("Buy"));
    }

    [Fact]
    public async Task A_drain_lets_games_finish_and_opens_no_more()
    {
        await using var server = await TestServer.StartAsync();
        using var ann = await server.ConnectAsync();
        await ann.AskAsync("play rolls game=r1");

        await AdminAsync(server, "drain");
        var waiting = AdminAsync(server, "drain", "--wait");

        Assert.Contains("error limit the server is about to be upgraded", (await ann.AskAsync("new rolls"))[^1]);
        Assert.Contains(await ann.AskAsync("G r1 | P roll d6"), line => line.Contains("P rolled"));
        Assert.Contains("draining", (await AdminAsync(server, "status")).Out);
        Assert.Contains("no other node", (await AdminAsync(server, "drain", "--node", Environment.MachineName)).Error);
        Assert.False(waiting.IsCompleted);
        await ann.AskAsync("G r1 | P closing");
        Assert.Equal("No table is open.\n", (await waiting).Out);

        await server.RestartAsync();
        using var bob = await server.ConnectAsync();
        Assert.StartsWith("created", (await bob.AskAsync("new rolls"))[^1]);
    }

    [Fact]
    public async Task What_the_operator_says_stays_one_harmless_line()
    {
        await using var server = await TestServer.StartAsync("log-level=error http-port=off");
        using var ann = await server.ConnectAsync();
        await ann.AskAsync();

        await AdminAsync(server, "say", "Grüße\r\nG t1 | P finish fair\u001b[2J");

        string heard = Assert.Single(await ann.AskAsync());
        Assert.StartsWith("# [operator] Grüße G t1", heard);
        Assert.DoesNotContain('\u001b', heard + server.Log);
        Assert.Contains(
            "ordered `say Grüße",
            Assert.Single(server.Log.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        );
        Assert.Contains("at most 1000 bytes", (await AdminAsync(server, "say", new string('x', 1001))).Error);
    }

    [Fact]
    public async Task Without_a_running_server_it_says_where_it_looked()
    {
        using var folder = new TemporaryFolder();
        await (await TestServer.StartAsync($"data={folder.Path}")).DisposeAsync();

        var run = await CommandRun.OfAsync("admin", "status", "--data", folder.Path);

        Assert.Equal(
            (1, true),
            (run.ExitCode, run.Error.Contains($"No server is running on the data folder {folder.Path}"))
        );
    }

    private static Task<CommandRun> AdminAsync(TestServer server, params string[] words) =>
        CommandRun.OfAsync(["admin", .. words, "--data", server.DataPath]);
}
