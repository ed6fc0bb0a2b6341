namespace Fairdice.Host.Tests.Text;

public sealed class MistakeTests
{
    private static readonly string[] Game =
    [
        "harry> login harry\nalice> login alice\neve> login eve\nharry> G t1 | P opening",
        "harry> G t1 | P limit size 1\nharry> G t1 | P modulo 6\nalice> G t1 | P join request",
        "harry> G t1 | P join respond yes alice",
        "alice> G t1 | P digest reveal {digest}",
        "alice> G t1 | P usertext reveal {usertext}",
        "harry> G t1 | P announce",
        "alice> G t1 | P receipt request",
    ];

    // After each step of the game above, these are all mistakes.
    private static readonly string[][] Mistakes =
    [
        [
            "eve> frobnicate",
            "eve> start",
            "eve> G",
            "eve> G t1 P start",
            "eve> G t1 | P",
            "eve> G bad/name | P opening",
            "eve> G request | P opening",
            "eve> login",
            "eve> G nowhere | P join request",
            "eve> G T1 | P opening",
            "eve> G t1 | P limit size 2",
            "eve> G t1 | P join request",
            "eve> new poker",
            "eve> new rolls size=0",
            "eve> new rolls colour=red",
            "eve> new rolls size",
            "eve> help me",
            "eve> receipt request 00000000000000000000000000000000",
            $"eve> say {new string('x', 5000)}",
            "harry> modulo 6",
            "harry> limit size 0",
            "harry> limit size two",
            "harry> limit time tomorrow",
            "harry> set hash md5",
            "harry> set deadline 0",
            "harry> set colour red",
            "harry> rules poker",
            "harry> start",
            "harry> announce",
            "harry> closed",
        ],
        [
            "harry> modulo 8",
            "harry> join request",
            "harry> join respond yes bob",
            "harry> join respond maybe alice",
            "harry> start",
            "alice> join request",
            "alice> digest trust",
            "alice> join respond yes alice",
            "eve> G t1 | P start",
        ],
        [
            "alice> digest reveal 12",
            $"alice> digest reveal {new string('A', 48)}",
            "alice> digest request all",
            "alice> usertext reveal {usertext}",
            "alice> roll d6",
        ],
        [
            "alice> digest trust",
            "alice> digest request 2",
            "alice> digest request 1-0",
            "alice> announce",
            "alice> share {share 1}",
            "harry> announce",
            "harry> start",
            "eve> digest request all",
            "eve> usertext reveal {usertext of alice}",
            "eve> say hello",
        ],
        [$"alice> usertext reveal {new string('0', 250)}", "eve> announce", "eve> join request"],
        ["harry> announce", "alice> say hello", "eve> join request"],
        [],
    ];

    [Fact]
    public async Task Each_mistake_gets_one_error_and_changes_nothing()
    {
        await using var server = await TestServer.StartAsync("insecure-seed=1");
        using var scenario = new Scenario(server);
        var (played, answers) = ("", new List<string>());
        for (int step = 0; step < Game.Length; step++)
        {
            played += await scenario.PlayAsync(Game[step]);
            foreach (string mistake in Mistakes[step])
            {
                string[] lines = (await scenario.PlayAsync(mistake)).Split('\n', StringSplitOptions.RemoveEmptyEntries);
                Assert.Matches(@"^\w+< (G \S+ \| P )?error [a-z-]+ \S", Assert.Single(lines[1..]));
                answers.AddRange([mistake[..Math.Min(mistake.Length, 80)], lines[1]]);
            }
        }

        Assert.Equal(await Scenario.RunAsync(string.Join('\n', Game)), played);
        await Verify(string.Join('\n', answers));
    }

    [Theory]
    [InlineData("modulo 0")]
    [InlineData("modulo 000")]
    [InlineData("modulo -6")]
    public async Task A_modulo_must_be_a_positive_number(string line) =>
        Assert.Contains(
            "error syntax",
            await Scenario.RunAsync($"harry> G t1 | P opening\nharry> limit host\nharry> {line}")
        );
}
