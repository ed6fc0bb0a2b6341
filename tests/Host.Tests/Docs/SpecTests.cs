using System.Reflection;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Fairdice.Engine.Games;
using Fairdice.Host.Server;
using Fairdice.Protocol;
using Json.Schema;

namespace Fairdice.Host.Tests.Docs;

/// <summary>Keeps spec/ and docs/ from drifting away from the server.</summary>
public sealed class SpecTests
{
    public static TheoryData<string> Transcripts =>
        [.. Directory.GetFiles(Repository.PathOf("spec/transcripts")).Select(path => Path.GetFileName(path))];

    public static TheoryData<string> Games => [GameCatalog.Dice, .. GameCatalog.All.Select(kind => kind.Name)];

    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Repository.PathOf("docs"), "*.md")
            .Concat(Directory.GetFiles(Repository.PathOf("spec"), "*.md"))
            .Append(Repository.PathOf("README.md"));

    /// <summary>With REWRITE_TRANSCRIPTS set, a transcript's answers are written afresh instead.</summary>
    [Theory]
    [MemberData(nameof(Transcripts))]
    public async Task A_transcript_replays_line_for_line(string name)
    {
        string path = Repository.PathOf($"spec/transcripts/{name}");
        string replayed = await Scenario.RunAsync(await File.ReadAllTextAsync(path));
        if (Environment.GetEnvironmentVariable("REWRITE_TRANSCRIPTS") is not null)
        {
            await File.WriteAllTextAsync(path, replayed);
        }

        Assert.Equal(await File.ReadAllTextAsync(path), replayed);
    }

    [Theory]
    [MemberData(nameof(Games))]
    public async Task Receipts_of_every_game_fit_the_schema(string rules)
    {
        var schema = JsonSchema.FromText(Repository.Read("spec/receipt.schema.json"));
        await using var server = await TestServer.StartAsync();
        using var client = await server.ConnectAsync();
        using var http = new HttpClient { BaseAddress = server.Http };
        foreach (string bots in (string[])["2", "0"])
        {
            await client.AskAsync($"new {rules} game=t{bots} size=2 bots={bots} {SmallGames.TermsOf(rules)}");
            await client.SendAsync($"watch t{bots}", bots == "0" ? "closing" : "");
            string id = (await client.ReadUntilAsync("receipt id"))[^1][^32..];
            var receipt = JsonNode.Parse(await http.GetStringAsync($"/receipts/{id}"))!;

            Assert.True(schema.Evaluate(receipt).IsValid, receipt.ToJsonString());
            Assert.Empty(receipt.AsObject().Select(member => member.Key).Except(schema.GetProperties()!.Keys));
        }
    }

    [Fact]
    public void The_spec_lists_every_error_code() =>
        Assert.All(typeof(ErrorCodes).GetFields(BindingFlags.Public | BindingFlags.Static), code =>
            Assert.Contains($"| `{code.GetRawConstantValue()}` |", Repository.Read("spec/text.md"))
        );

    [Fact]
    public void The_manual_lists_every_flag_with_its_default() =>
        Assert.All(Features.Settings, setting =>
            Assert.Matches(
                $@"`--{setting.Name}[ `].*{(setting.Default is null ? "" : Regex.Escape(setting.Default))}",
                Regex.Replace(Repository.Read("docs/running.md"), @"(?<=\d),(?=\d)", "")
            )
        );

    [Fact]
    public void Every_link_between_pages_leads_somewhere() =>
        Assert.All(Pages, page =>
            Assert.All(
                Regex
                    .Matches(File.ReadAllText(page), @"\]\((?!https?:)([^)#]+)")
                    .Select(link => Path.Combine(Path.GetDirectoryName(page)!, link.Groups[1].Value)),
                target => Assert.True(Path.Exists(target), target)
            )
        );

    /// <summary>A block that follows <c>&lt;!-- from PATH --&gt;</c> is part of that file, which is compiled and run.</summary>
    [Fact]
    public void Code_in_the_docs_is_taken_from_code_that_runs()
    {
        static string Bare(string code) => Regex.Replace(code, @"(?m)^ +", "");
        var blocks = Pages
            .SelectMany(page => Regex.Matches(File.ReadAllText(page), @"(?s)<!-- from (\S+) -->\n```\w*\n(.*?)```"))
            .ToList();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block =>
            Assert.Contains(Bare(block.Groups[2].Value), Bare(Repository.Read(block.Groups[1].Value)))
        );
    }
}
