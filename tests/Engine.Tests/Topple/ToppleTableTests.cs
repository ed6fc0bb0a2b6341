using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;
using Fairdice.Engine.Topple;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Topple;

public sealed class ToppleTableTests
{
    [Theory]
    [InlineData("", "width=5 height=5")]
    [InlineData("height=01 width=26", "width=26 height=1")]
    [InlineData("board=RANDOM width=3", "width=3 height=5 board=random")]
    [InlineData("board=121/113", "width=3 height=2 board=121/113:999/999")]
    [InlineData("board=12:05", "width=2 height=1 board=12:05")]
    public void Terms_are_completed_and_read_back_the_same(string asked, string complete)
    {
        Assert.Equal(complete, Define(asked).Value!.Terms.ToString());
        Assert.Equal(complete, Define(complete).Value!.Terms.ToString());
    }

    [Theory]
    [InlineData("width=1 height=1")]
    [InlineData("width=27")]
    [InlineData("height=-1")]
    [InlineData("depth=2")]
    [InlineData("board=/")]
    [InlineData("board=11/1/111")]
    [InlineData("board=15")]
    [InlineData("board=11:00")]
    [InlineData("board=11:08")]
    [InlineData("board=11:9/9")]
    [InlineData("board=11 width=3")]
    public void Terms_that_give_no_playable_board_are_refused(string asked) =>
        Assert.Equal(ErrorCodes.Syntax, Define(asked).Refusal?.Code);

    [Theory]
    [InlineData("bob", "move a1", ErrorCodes.IllegalMove)]
    [InlineData("bob", "move 3 0", ErrorCodes.IllegalMove)]
    [InlineData("bob", "move 0 2147483647", ErrorCodes.IllegalMove)]
    [InlineData("bob", "move A0", ErrorCodes.Syntax)]
    [InlineData("bob", "move -1 0", ErrorCodes.Syntax)]
    [InlineData("bob", "team 3", ErrorCodes.OutOfOrder)]
    [InlineData("alice", "move B2", ErrorCodes.OutOfOrder)]
    public void A_refused_move_changes_nothing(string player, string move, string code)
    {
        var table = TestTable.Started("rules topple width=3 height=2", ["alice", "bob"]);
        table.Must("alice", "move A1");
        var before = table.Public();

        Assert.Equal(code, table.Send(player, move)?.Code);
        Assert.Equal(before, table.Public());
    }

    [Fact]
    public void The_house_keeps_a_late_seat_until_its_player_speaks()
    {
        var table = TestTable.Started("rules topple", ["alice", "bob"]);
        table.Wait(120);
        table.Must("bob", "move E5");
        table.Must("alice", "say back");
        table.Must("bob", "move D4");

        Assert.Equal(
            [
                "standin 1",
                "moved 1 0 0 0",
                "turn 2",
                "moved 2 4 4 1",
                "turn 1",
                "standin 1",
                "moved 1 0 0 0",
                "turn 2",
                "said 1 back",
                "moved 2 3 3 1",
                "turn 1",
            ],
            table.Public().SkipWhile(line => line != "standin 1")
        );
    }

    [Fact]
    public void Teams_go_in_turn_but_never_double_up_while_one_is_free()
    {
        var table = Lobby();
        table.Must("alice", "join request trust");
        for (int visit = 0; visit < 6; visit++)
        {
            table.Must("bob", "join request trust", "closing");
        }

        Assert.Equal(
            "1 2 3 4 5 1",
            string.Join(
                ' ',
                table
                    .Public()
                    .Where(line => line.StartsWith("player bob", StringComparison.Ordinal))
                    .Select(line => line[^1])
            )
        );
    }

    [Fact]
    public void Choices_made_before_the_digest_take_effect_with_the_seat()
    {
        var table = Lobby("limit size 1");
        table.Must("alice", "join request", "spectate", "digest trust");
        table.Must("bob", "join request", "team cyan", "badge 7 4660 426F62", "digest trust");

        Assert.Equal(
            ["player alice 8", "badge bob 7 426F62", "player bob 5", "size 1", "seat 1 bob", "teams 5"],
            table.Public().Skip(2).Take(6)
        );
        Assert.Contains("pairing 4660", table.Seen("bob"));
        Assert.DoesNotContain("pairing 4660", table.Seen("alice").Concat(table.Public()));
    }

    [Theory]
    [InlineData("alice", "team 2 bob", ErrorCodes.NotAllowed)]
    [InlineData("alice", "tileset 1", ErrorCodes.NotAllowed)]
    [InlineData("alice", "team 6", ErrorCodes.Syntax)]
    [InlineData("alice", "badge 1 1 41", ErrorCodes.OutOfOrder)]
    [InlineData("alice", "move A1", ErrorCodes.OutOfOrder)]
    [InlineData("harry", "team 2", ErrorCodes.NotAllowed)]
    [InlineData("harry", "team 2 nobody", ErrorCodes.OutOfOrder)]
    [InlineData("harry", "tileset 2", ErrorCodes.Syntax)]
    [InlineData("harry", "tilesets abc", ErrorCodes.Syntax)]
    public void The_lobby_refuses_what_is_not_the_senders_to_say(string sender, string message, string code)
    {
        var table = Lobby();
        table.Must("alice", "join request trust");
        table.Must("bob", "join request trust");

        Assert.Equal(code, table.Send(sender, message)?.Code);
    }

    [Fact]
    public void A_board_that_no_seat_can_move_on_fails_the_table()
    {
        var table = TestTable.Started("rules topple board=11:45", ["alice"]);

        Assert.Equal(Verdict.Fail, table.Receipt.Verdict);
        Assert.Contains("no player can move", table.Receipt.Reason);
    }

    [Fact]
    public void A_random_board_follows_from_the_draw_and_a_changed_result_fails_the_verifier()
    {
        var tables = Enumerable
            .Range(1, 2)
            .Select(seed => PlayOut("board=random", ["careful", "random"], seed))
            .ToList();
        var receipt = tables[0].Receipt;

        Assert.Equal(
            2,
            tables
                .Select(table => table.Public().Single(line => line.StartsWith("layout", StringComparison.Ordinal)))
                .Distinct()
                .Count()
        );
        Assert.All(TestTable.Verify(receipt).Checks, check => Assert.True(check.Passed, check.Text));
        Assert.Contains(TestTable.Verify(receipt with { Result = "4" }).Checks, check => !check.Passed);
        Assert.Equal(
            tables[0].Public(),
            Table
                .Replay(tables[0].Journal)
                .History.SeenBy(new Viewer(Audience.Watchers))
                .Select(line => line.ToString())
        );
    }

    [Fact]
    public void The_house_bot_beats_a_random_player_nine_times_in_ten_from_either_seat()
    {
        int wins = Enumerable
            .Range(0, 100)
            .Count(game =>
            {
                int seat = (game % 2) + 1;
                var receipt = PlayOut("", seat == 1 ? ["careful", "random"] : ["random", "careful"], game).Receipt;
                return new ToppleGame().StandingsOf(receipt)!.Winners.Single() == seat;
            });

        Assert.InRange(wins, 90, 100);
    }

    private static Result<GameDefinition> Define(string terms) =>
        new ToppleGame().Define(Terms.Parse(terms), Ruleset.NoAttachments);

    private static TestTable Lobby(string limit = "limit host")
    {
        var table = new TestTable();
        table.Must("harry", limit, "set admit all", "rules topple");
        return table;
    }

    /// <summary>Each player is the house bot of that name.</summary>
    private static TestTable PlayOut(string terms, string[] players, int seed)
    {
        var table = TestTable.Started($"rules topple {terms}".Trim(), players, seed);
        var bots = players.ToDictionary(name => name, name => new ToppleGame().FindHouseBot(name)!());
        bots.Values.ToList().ForEach(bot => bot.Random = new Random(seed));
        table.ShareAll();
        while (players.FirstOrDefault(player => table.Observer(player).AwaitsMove) is { } mover)
        {
            table.Must(mover, bots[mover].Choose(table.Observer(mover).View!));
        }

        return table;
    }
}
