using System.Text.Json;
using Fairdice.Engine.Tables;
using Fairdice.Engine.Topple;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Topple;

/// <summary>games.jsonl holds games recorded from the original JCulture program, with the state after each move.</summary>
public sealed class RecordedGameTests
{
    private static readonly string[] Games = File.ReadAllLines(
        Repository.PathOf("tests/Engine.Tests/Topple/games.jsonl")
    );

    public static TheoryData<int> LineNumbers => [.. Enumerable.Range(1, Games.Length)];

    [Theory]
    [MemberData(nameof(LineNumbers))]
    public void A_recorded_game_matches_move_by_move_and_its_receipt_verifies(int line)
    {
        var game = JsonElement.Parse(Games[line - 1]);
        int[] teams = game.GetProperty("teams").Deserialize<int[]>()!;
        var table = new TestTable();
        table.Must(
            "harry",
            "limit host",
            "set admit all",
            $"rules topple width={game.GetProperty("w")} height={game.GetProperty("h")}"
        );
        for (int player = 0; player < teams.Length; player++)
        {
            table.Must($"p{player}", "join request trust", $"team {teams[player]}");
        }

        table.Must("harry", "start");
        foreach (var move in game.GetProperty("moves").EnumerateArray())
        {
            table.Must($"p{move.GetProperty("player")}", $"move {move.GetProperty("x")} {move.GetProperty("y")}");
            if (move.TryGetProperty("values", out var values))
            {
                var answer = table.Apply(new TableInput.Command("p0", new Move("board", "request"))).Answers!.Single();
                Assert.Equal(
                    $"board {values} {move.GetProperty("owners")} {string.Join(' ', move.GetProperty("scores").EnumerateArray())}",
                    answer.ToString()
                );
                Assert.Equal(move.GetProperty("winner").ToString(), table.Table.Receipt?.Result ?? "");
                Assert.Equal(
                    move.GetProperty("next").Deserialize<int?>() + 1 ?? 0,
                    ((ToppleView)table.Observer("p0").View!).Turn
                );
            }
        }

        Assert.Equal(Verdict.Fair, table.Receipt.Verdict);
        Assert.All(TestTable.Verify(table.Receipt).Checks, check => Assert.True(check.Passed, check.Text));
    }
}
