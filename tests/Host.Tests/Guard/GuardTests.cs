using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Engine;
using Fairdice.Engine.Games;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Host.Tests.Guard;

public sealed class GuardTests : IAsyncLifetime
{
    private TestServer _server = null!;
    private RunningGuard _guard = null!;

    public static TheoryData<string> Games => [GameCatalog.Dice, .. GameCatalog.All.Select(kind => kind.Name)];

    public async Task InitializeAsync()
    {
        _server = await TestServer.StartAsync();
        _guard = await RunningGuard.StartAsync(_server.TextAddress);
    }

    public async Task DisposeAsync()
    {
        await _guard.DisposeAsync();
        await _server.DisposeAsync();
    }

    [Theory]
    [MemberData(nameof(Games))]
    public async Task A_client_with_no_secret_gets_a_committed_seat_and_a_checked_receipt(string rules)
    {
        using var ann = await _guard.ConnectAsync();
        await ann.SendAsync("login ann", $"play {rules} {SmallGames.TermsOf(rules)}");
        var lines = await PlayAsync(ann);

        Assert.Contains("finish fair", lines);
        byte[] saved = await File.ReadAllBytesAsync(Assert.Single(Directory.GetFiles(_guard.Saved)));
        var report = ReceiptVerifier.Verify(saved);
        Assert.True(report.IsFair);
        Assert.NotNull(report.Receipt.Seats.Single(seat => seat.Name == "ann").Digest);
        var parts = (await ann.AskAsync("receipt request")).Where(line => line.Contains("P receipt part "));
        Assert.Equal(saved, parts.SelectMany(line => Convert.FromBase64String(line.Split(' ')[^1])));
    }

    [Fact]
    public async Task A_plug_in_game_is_checked_by_a_guard_that_has_loaded_it_and_refused_by_any_other()
    {
        string plugin = OutsideProgram.Example("LiarsDice")[1];
        await using var server = await TestServer.StartAsync($"games={plugin}");
        await using var bare = await RunningGuard.StartAsync(server.TextAddress);
        await using var loaded = await RunningGuard.StartAsync(server.TextAddress, "--games", plugin);
        using var ann = await bare.ConnectAsync();
        using var bob = await loaded.ConnectAsync();

        Assert.Matches("error not-allowed .* --games", (await ann.AskAsync("play liars"))[^1]);
        Assert.Contains(await bob.AskAsync("help"), line => line.Contains("play liars"));
        var lines = await bob.AskAsync("play liars dice=1 game=t", "bid 2 6");
        Assert.Contains(lines, line => line.StartsWith("G t | P private ", StringComparison.Ordinal));
        Assert.Contains("G t | P finish fair", lines);
    }

    [Fact]
    public async Task Lines_that_are_piped_in_at_once_are_all_answered()
    {
        using var ann = await _guard.ConnectAsync();
        await ann.SendAsync(
            "list",
            "login ann",
            "play rolls game=t",
            "roll 2d6 to hit",
            "roll banana",
            "say hi",
            "closing"
        );
        await Verify(Blur(await ann.HangUpAsync()));
    }

    [Fact]
    public async Task A_tray_tells_each_entry_once_it_is_checked()
    {
        using var ann = await _guard.ConnectAsync();
        List<string> lines = [];
        string[] typed =
        [
            "login ann",
            "play tray game=t",
            "roll d1+2",
            "roll hidden d1",
            "unhide 3",
            "d6",
            "say hi",
            "close",
        ];
        foreach (string line in typed)
        {
            lines.AddRange([$"> {line}", .. await ann.AskAsync(line)]);
        }

        await Verify(Blur(lines));
    }

    [Fact]
    public async Task A_hand_goes_to_its_holder_alone_and_comes_again_after_a_rejoin()
    {
        using var ann = await _guard.ConnectAsync();
        using var bob = await _guard.ConnectAsync();
        await ann.AskAsync("login ann", "play tray game=t");
        string key = await bob.LoginAsync("bob");
        await bob.AskAsync("join t");

        var dealt = await ann.AskAsync("deck main QH*9", "deal main bob 1");
        Assert.DoesNotContain(dealt, line => line.Contains("P hand "));
        Assert.Single(await bob.AskAsync(), line => line.Contains("P hand main 1 QH "));
        await bob.HangUpAsync();
        await ann.AskAsync("deal main bob 1");

        using var again = await _guard.ConnectAsync();
        var lines = await again.AskAsync($"rejoin {key}", "show main #2");
        await Verify(Blur([.. lines, .. await again.AskAsync("seal bid ann = 3")]));
    }

    [Fact]
    public async Task The_guard_keeps_a_sealed_choice_from_the_server_until_all_have_sealed()
    {
        using var proxy = new LyingProxy(_server);
        await using var guard = await RunningGuard.StartAsync(proxy.Address);
        using var ann = await guard.ConnectAsync();
        using var bob = await _server.ConnectAsync();
        await ann.AskAsync("login ann", "play tray game=t");
        await bob.AskAsync("login bob", "join t");

        await ann.AskAsync("seal hands bob = scissors");
        Assert.DoesNotContain(proxy.Heard, line => line.Contains("scissors"));

        await bob.SendAsync("seal hands ann = paper");
        Assert.Matches(" ann unseal hands [0-9A-F]{64} scissors$", (await bob.ReadUntilAsync("scissors"))[^1]);
        Assert.Contains(" bob unseal hands ", (await ann.ReadUntilAsync("paper"))[^1]);
    }

    [Fact]
    public async Task The_guard_pledges_only_while_its_client_is_connected()
    {
        await using var bob = await _server.ConnectClientAsync("bob");
        var tray = await bob.JoinTrayAsync(await bob.NewTableAsync("tray", "game=t"));
        using var ann = await _guard.ConnectAsync();
        string key = await ann.LoginAsync("ann");
        await ann.AskAsync("join t");

        Assert.Equal(["server", "bob", "ann"], (await tray.RollAsync("d6").InTime()).Contributors);
        await ann.HangUpAsync();
        Assert.Equal(["server", "bob"], (await tray.RollAsync("d1+7").InTime()).Contributors);

        using var again = await _guard.ConnectAsync();
        Assert.Contains(await again.AskAsync($"rejoin {key}"), line => line.Contains("P total 4 8 "));
        Assert.Equal(["server", "bob", "ann"], (await tray.RollAsync("d6").InTime()).Contributors);
        Assert.Contains("G t | P closed", await again.AskAsync("closing"));
    }

    [Fact]
    public async Task A_bare_request_commits_only_after_digest_trust()
    {
        await using var bob = await _server.ConnectClientAsync("bob");
        await bob.NewTableAsync("dice", "game=t size=1");
        using var ann = await _guard.ConnectAsync();

        Assert.StartsWith("G t | P seed ", (await ann.AskAsync("G t | P join request"))[^1]);
        Assert.Equal(0, Assert.Single(await bob.ListAsync()).Seated);
        var played = await ann.AskAsync("digest trust");
        Assert.Contains("G t | P finish fair", played);
        Assert.DoesNotContain(played, line => line.StartsWith('#'));
    }

    [Fact]
    public async Task A_request_that_waits_for_its_host_can_be_refused_or_taken_back()
    {
        using var host = await _server.ConnectAsync();
        await host.AskAsync("G t | P opening", "limit size 2", "modulo 6");
        using var ann = await _guard.ConnectAsync();
        await ann.AskAsync("login ann", "join t");

        Assert.Contains("G t | P closed", await ann.AskAsync("closing"));
        await ann.AskAsync("join t");
        await host.AskAsync("join respond no ann");
        Assert.Equal(["G t | P join respond no", "# You did not get a seat."], await ann.AskAsync());
    }

    [Fact]
    public async Task What_the_guard_does_not_do_is_refused_with_the_reason()
    {
        using var ann = await _guard.ConnectAsync();
        List<string> lines = [];
        string[] typed =
        [
            "hello",
            "help chess",
            $"rejoin {new string('0', 64)}",
            "login ann",
            "login bob",
            "watch t",
            "G t | P opening",
            "G t | P roll d6",
            "join nowhere",
            "new chess",
            "new rolls game=t size=2",
            "G t | P join request check",
            "G t | P join request trust",
            "join t",
            $"digest reveal {new string('7', 64)}",
            "receipt request",
            "quit",
        ];
        foreach (string line in typed)
        {
            lines.AddRange([$"> {line}", .. await ann.AskAsync(line)]);
        }

        await Verify(Blur(lines));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5000)]
    public async Task A_web_page_cannot_type_at_the_guard(int pathLength)
    {
        using var page = await _guard.ConnectUngreetedAsync();
        await page.SendAsync($"POST {new string('/', pathLength)} HTTP/1.1", "Host: 127.0.0.1", "", "login ann");

        var lines = await page.HangUpAsync();
        Assert.StartsWith("error ", Assert.Single(lines.Skip(2)));
    }

    [Fact]
    public async Task A_later_connection_takes_the_session_and_gets_the_same_lines_again()
    {
        using var ann = await _guard.ConnectAsync();
        string key = await ann.LoginAsync("ann");
        var seen = await ann.AskAsync("play rolls game=t", "roll d6");

        using var again = await _guard.ConnectAsync();
        var replayed = await again.AskAsync($"rejoin {key}");

        Assert.Equal(["bye replaced"], await ann.ReadToEndAsync());
        Assert.Equal(
            [$"welcome ann {key}", "G t | P replay begin", .. seen[1..], "G t | P replay end", "rejoined"],
            replayed
        );
        Assert.Contains("G t | P result 2", await again.AskAsync("roll d6", "closing"));
    }

    [Fact]
    public async Task A_state_file_carries_a_seat_over_the_guards_own_restart()
    {
        using var folder = new TemporaryFolder();
        await using (var first = await RunningGuard.StartAsync(_server.TextAddress, "--state", folder["state"]))
        {
            using var ann = await first.ConnectAsync();
            await ann.AskAsync("login ann", "play rolls game=t", "roll d6");
            var stopping = first.StopAsync();
            Assert.Equal(["bye stopping"], await ann.ReadToEndAsync());
            ann.Dispose();
            Assert.Equal(0, (await stopping).ExitCode);
        }

        await using var second = await RunningGuard.StartAsync(_server.TextAddress, "--state", folder["state"]);
        using var again = await second.ConnectAsync();
        Assert.StartsWith(
            "error not-allowed this guard plays as ann",
            Assert.Single(await again.AskAsync("login bob"))
        );
        var lines = await again.AskAsync("login ann", "roll d6", "closing");
        Assert.Equal(2, lines.Count(line => line.StartsWith("# You rolled d6", StringComparison.Ordinal)));
        Assert.Contains("G t | P finish fair", lines);
    }

    [Fact]
    public async Task Its_client_notices_nothing_when_the_link_to_the_server_keeps_breaking()
    {
        using var proxy = new FlakyProxy(_server.AddressOf("text"), meanBytes: 1500, seed: 1);
        await using var guard = await RunningGuard.StartAsync(proxy.Address);
        using var ann = await guard.ConnectAsync();

        var lines = await ann.AskAsync(["play rolls game=t", .. Enumerable.Repeat("roll d6", 40), "closing"]);

        Assert.True(proxy.Cuts > 2);
        Assert.Equal(40, lines.Count(line => line.Contains("P rolled ")));
        Assert.Contains("G t | P finish fair", lines);
    }

    /// <summary>Plays as the game's house bot would, from the lines alone, and gives the table's messages.</summary>
    private static async Task<List<string>> PlayAsync(RawClient client)
    {
        List<string> messages = [];
        Narrator? seat = null;
        bool hasMoved = false;
        while (messages.LastOrDefault() is not ("closing" or "closed"))
        {
            foreach (var line in (await client.AskAsync()).Select(ServerLineParser.Parse).OfType<ServerLine.AtTable>())
            {
                Assert.IsNotType<TableEvent.Refused>(line.Event);
                seat ??= new Narrator(line.Game);
                seat.Tell(line.Event);
                messages.Add(line.Event.ToString());
            }

            if (seat!.Table is { AwaitsMove: true } table)
            {
                bool hasRolled = hasMoved && table.Terms["rules"] == "rolls";
                await client.SendAsync(hasRolled ? "closing" : table.Kind!.FindHouseBot(null)!().Choose(table.View!));
                hasMoved = true;
            }
        }

        return messages;
    }

    /// <summary>Leaves out what chance, the clock and the folder decide.</summary>
    private string Blur(IEnumerable<string> lines)
    {
        var text = new StringBuilder().AppendJoin('\n', lines).Replace(_guard.Saved + Path.DirectorySeparatorChar, "");
        string blurred = Regex.Replace(text.ToString(), "[0-9A-Fa-f]{32,}", "HEX");
        return Regex.Replace(blurred, @"(?<=rolled 1 |2d6: )\d \d( = \d+)?", "DICE");
    }
}
