using System.Text;

namespace Fairdice.Host.Tests.Story;

public sealed class GrammarCommandTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Check_prints_the_counts_and_warns()
    {
        var run = await CommandRun.OfAsync("grammar", "check", Save("roles 2 @start => {@gone|{a|b}}\n@lost => {x}"));
        Assert.Equal(0, run.ExitCode);
        Assert.Matches(
            "^roles 2, nonterminals 3, options 5\nhash [0-9a-f]{64}\nwarning: line 1, column 20: @gone is undefined.*\nwarning: line 2, column 1: @lost is unreachable.*\n$",
            run.Out
        );
    }

    [Fact]
    public async Task A_file_in_a_code_page_gives_the_same_hash_and_a_note()
    {
        const string Grammar = "@start => {café}";
        string path = Save(Grammar);
        var unicode = await CommandRun.OfAsync("grammar", "check", path);
        await File.WriteAllTextAsync(path, Grammar, System.Text.Encoding.Latin1);
        var guessed = await CommandRun.OfAsync("grammar", "check", path);

        Assert.Equal((unicode.Out, ""), (guessed.Out, unicode.Error));
        Assert.Contains("read as Windows-1252", guessed.Error);
    }

    [Theory]
    [InlineData("check", "@a => {", "line 1, column 8: expected")]
    [InlineData("check", "random @a => {@a}", "ran away")]
    [InlineData("test", "random @a => {@a @a}", "ran away")]
    public async Task A_bad_or_runaway_grammar_exits_1(string command, string grammar, string cause)
    {
        var run = await CommandRun.OfAsync("grammar", command, Save(grammar));
        Assert.Equal(1, run.ExitCode);
        Assert.Contains(cause, run.Error);
    }

    [Fact]
    public async Task A_runaway_that_only_a_long_play_meets_exits_1_too()
    {
        var run = await CommandRun.OfAsync(
            "grammar",
            "test",
            Save("@start => {&lt($n,150)==>$n++;@start|&eq($n,150)==>@b} random @b => {@b}"),
            "--auto",
            "200",
            "--seed",
            "1"
        );
        Assert.Equal(
            (1, "After 151 moves with --seed 1, the grammar ran away: one move takes over 50000 nodes.\n"),
            (run.ExitCode, run.Error)
        );
    }

    [Fact]
    public async Task Auto_makes_so_many_moves_in_a_story_without_end() =>
        Assert.EndsWith(
            "result stopped 200 100 100\n",
            (
                await CommandRun.OfAsync("grammar", "test", Save("roles 2 score $#s @a => {$#s++;@a}"), "--auto", "200")
            ).Out
        );

    [Fact]
    public async Task Test_plays_every_role_with_undo()
    {
        string file = Save(
            "roles 2 @start => [Name: $n =?;||Go?]{Left=>$n; turns {left|about}?. @end|Right=>Right.} @end => [Well?]{Fine.}"
        );
        await Verify(
            (
                await CommandRun.WithInputAsync(
                    "undo\nAda\n9\n1\nundo\n1\n1\ntext\ntree\nquit\n"u8.ToArray(),
                    "grammar",
                    "test",
                    file,
                    "--seed",
                    "1"
                )
            ).Out
        );
    }

    [Fact]
    public async Task A_published_file_is_listed_and_comes_back_the_same()
    {
        const string Text = "title {Tea}\n@a => {é}\n";
        await using var server = await TestServer.StartAsync();
        Task<CommandRun> RunAsync(params string[] words) =>
            CommandRun.OfAsync(["grammar", .. words, "--server", server.TextAddress]);
        string hash = (await RunAsync("publish", Save(Text))).Out.TrimEnd()[^64..];
        Assert.Contains($"{hash}  1 role   Tea", (await RunAsync("list")).Out);
        Assert.Equal(Text, (await RunAsync("get", hash)).Out);
    }

    [Theory]
    [InlineData("title {Zoë's Café: a story in many parts}", "", "zoes-cafe-a-story-in-m")]
    [InlineData("title {物語}", "", "my-story")]
    [InlineData("title {Tea}", "--name=Supper", "supper")]
    public async Task Publishing_warns_and_gives_a_short_name(string title, string flag, string name)
    {
        string text = $"{title} @a => {{@gone}}";
        await using var server = await TestServer.StartAsync();
        Task<CommandRun> RunAsync(params string[] words) =>
            CommandRun.OfAsync(["grammar", .. words.Where(word => word != ""), "--server", server.TextAddress]);
        var published = await RunAsync("publish", Save(text), flag);
        Assert.Contains($"fairdice play story grammar={name}\n", published.Out);
        Assert.Contains("@gone is undefined", published.Error);
        Assert.Contains($"(grammar={name})", (await RunAsync("list")).Out);
        Assert.Equal(text, (await RunAsync("get", name)).Out);
    }

    private string Save(string grammar)
    {
        File.WriteAllText(_folder["my story.letter"], grammar.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        return _folder["my story.letter"];
    }
}
