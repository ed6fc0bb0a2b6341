using System.Text;
using Fairdice.ClientLib;
using Fairdice.ClientLib.Story;
using Fairdice.Engine.Story;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Story;

public class StoryServerTests
{
    private const string Tiny = "title {Café}\nroles 2\n@start => [Who?]{Me=>Me. @start|You=>You.}\n";
    private const string Slipped = "@start => {Will you have @drink? Good. $conis}\n@drink => {tea}";

    [Fact]
    public Task Grammars_are_published_listed_and_fetched_and_survive_a_restart() =>
        Verify(
            Scenario.RunAsync(
                $"""
                ann> grammar end
                ann> grammar part ???
                ann> grammar frob
                ann> grammar part {Base64("@start =>\n  {a # b}")}
                ann> grammar end
                ann> grammar part {Base64("random @a => {@a @a}")}
                ann> grammar end
                ann> grammar part {Base64(Tiny[..10])}
                ann> GRAMMAR PART {Base64(Tiny[10..])}
                ann> grammar end
                ; the same text, as Notepad saves it
                ann> grammar part {Convert.ToBase64String(
                    Encoding.Unicode.GetBytes("\uFEFF" + Tiny.Replace("\n", "\r\n", StringComparison.Ordinal))
                )}
                ann> grammar end
                @ restart 5
                bob> grammar list
                bob> grammar get {Md5Of(Tiny).ToUpperInvariant()}
                bob> grammar get nothing
                bob> new story grammar=nothing
                bob> new story storm=2
                bob> new story rain=1
                bob> new story grammar=split size=3
                """
            )
        );

    [Fact]
    public Task A_grammar_is_played_by_a_short_name_that_never_moves_and_its_slips_are_listed() =>
        Verify(
            Scenario.RunAsync(
                $"""
                ann> grammar part {Base64(Tiny)}
                ann> grammar end
                ann> grammar name {Md5Of(Tiny)} Cafe
                ann> grammar name cafe cafe
                ann> grammar name cafe a/b
                ann> grammar name nothing tea
                ann> grammar part {Base64(Slipped)}
                ann> grammar end
                ann> grammar name {Md5Of(Slipped)} cafe
                ann> grammar name {Md5Of(Slipped)} split
                ann> grammar warnings {Md5Of(Slipped)}
                ann> grammar warnings cafe
                @ restart 5
                bob> grammar list
                bob> play story grammar=CAFE solo=yes game=s
                """
            )
        );

    [Fact]
    public async Task A_checking_client_plays_a_story_in_the_second_syntax_to_a_receipt()
    {
        await using var server = await TestServer.StartAsync();
        await using var client = await server.ConnectClientAsync("ann");
        var stored = await client
            .PublishGrammarAsync(@"@café => {$größe = 3;Bist du $größe groß\? @tür} @tür => {Ja.}")
            .InTime();
        var seat = await client.JoinAsync(
            await client.NewTableAsync("story", $"grammar={stored.Hash}"),
            new() { Bot = new StoryBot() }
        );
        var receipt = (await seat.WaitForResultAsync().InTime()).Receipt!;
        Assert.Equal("ended 2", receipt.Result);
        Assert.Contains(" grammar.syntax=2 ", receipt.Terms);
    }

    [Fact]
    public Task A_person_plays_a_bot_on_telnet_and_rejoins_after_a_restart_while_another_watches() =>
        Verify(
            Scenario.RunAsync(
                """
                ann> play story grammar=split game=s
                ann> 7
                ann> 2
                @ restart 5
                ann2> rejoin {key}
                eve> watch s
                eve> 1
                eve> path request 1
                ann2> closing
                """
            )
        );

    [Fact]
    public async Task A_grammar_of_a_megabyte_is_published_fetched_and_played_and_a_larger_one_gets_one_error()
    {
        string large = $"@start => {{Read=>{string.Concat(Enumerable.Repeat("Many wörds. ", 78_000))}}}";
        await using var server = await TestServer.StartAsync("max-grammar-storage-mb=1");
        await using var client = await server.ConnectClientAsync("ann");
        var stored = await client.PublishGrammarAsync(large).InTime();
        Assert.Equal(large, await client.GetGrammarAsync(stored.Hash).InTime());
        Assert.Equal(
            "ended 1",
            (
                await client
                    .PlayAsync(await client.NewTableAsync("story", $"grammar={stored.Hash}"), new StoryBot())
                    .InTime()
            )
                .Receipt!
                .Result
        );

        Assert.Equal(stored, await client.PublishGrammarAsync(large).InTime());
        Assert.Equal(
            "limit",
            (
                await Assert.ThrowsAsync<RefusedException>(() =>
                    client.PublishGrammarAsync($"@a => {{{new string('x', 50_000)}}}").InTime()
                )
            )
                .Refusal
                .Code
        );

        using var raw = await server.ConnectAsync();
        await raw.AskAsync();
        Assert.StartsWith(
            "error too-long",
            Assert.Single(
                await raw.AskAsync([
                    .. WireText.Base64Parts(new byte[3_200_000]).Select(part => $"grammar part {part}"),
                    "grammar end",
                ])
            )
        );
        Assert.StartsWith(
            "grammar stored",
            Assert.Single(await raw.AskAsync($"grammar part {Base64(Tiny)}", "grammar end"))
        );
    }

    [Fact]
    public async Task Unfinished_uploads_share_a_limit_and_give_their_room_back()
    {
        await using var server = await TestServer.StartAsync("max-grammar-uploads-mb=1");
        string[] parts =
        [
            .. WireText
                .Base64Parts(Encoding.UTF8.GetBytes(Tiny + new string(' ', 600_000)))
                .Select(part => $"grammar part {part}"),
        ];
        using var first = await server.ConnectAsync();
        using var second = await server.ConnectAsync();
        await first.AskAsync(parts);
        Assert.StartsWith("error limit", (await second.AskAsync([.. parts, "grammar end"]))[^1]);
        await first.HangUpAsync();
        Assert.StartsWith("grammar stored", (await second.AskAsync([.. parts, "grammar end"]))[^1]);
    }

    [Fact]
    public async Task The_list_is_paged_and_has_each_grammar_once()
    {
        await using var server = await TestServer.StartAsync();
        await using var client = await server.ConnectClientAsync("ann");
        var published = await Task.WhenAll(
                Enumerable.Range(0, 99).Select(number => client.PublishGrammarAsync($"@a => {{{number}}}"))
            )
            .InTime();
        var listed = await client.ListGrammarsAsync().InTime();
        Assert.Equal(["lighthouse", "tall-tale", "split"], listed.Take(3).Select(grammar => grammar.Name));
        Assert.Equal(published.OrderBy(grammar => grammar.Hash, StringComparer.Ordinal), listed.Skip(3));
    }

    [Fact]
    public async Task Play_takes_moves_typed_ahead_and_its_receipt_verifies_and_starts_another_table()
    {
        using var folder = new TemporaryFolder();
        await using var server = await TestServer.StartAsync();
        Task<CommandRun> PlayAsync(string typed, string term, string receipt) =>
            CommandRun.WithInputAsync(
                Encoding.UTF8.GetBytes(typed),
                "play",
                "story",
                term,
                "--server",
                server.TextAddress,
                "--receipt",
                folder[receipt]
            );

        var first = await PlayAsync("answer Zoë\n2\n1\n", "grammar=tall-tale", "first.json");
        Assert.Equal(0, first.ExitCode);
        Assert.DoesNotContain("Sorry:", first.Out);
        Assert.Equal(0, (await CommandRun.OfAsync("verify", folder["first.json"])).ExitCode);

        var second = await PlayAsync(
            "",
            $"from={Engine.ReceiptVerifier.Verify(await File.ReadAllBytesAsync(folder["first.json"])).Receipt.Id}",
            "second.json"
        );
        Assert.Contains("says *Zoë*", second.Out.ReplaceLineEndings("").Replace("  ", " "));
        Assert.Equal(0, (await CommandRun.OfAsync("verify", folder["second.json"])).ExitCode);
    }

    private static string Base64(string text) => Convert.ToBase64String(Encoding.UTF8.GetBytes(text));

    private static string Md5Of(string text) => Engine.Story.Language.GrammarSource.Of(text).Value!.Md5;
}
