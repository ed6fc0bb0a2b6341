using Fairdice.Engine.Tables;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Tables;

public sealed class AbsenceTests
{
    [Fact]
    public void A_full_table_starts_when_its_missing_player_is_back()
    {
        var table = Lobby("limit size 2", "ann");
        Away(table, "ann");
        table.Must("bob", "join request trust");
        Assert.Equal(Stage.Rand, table.Table.Stage);

        Back(table, "ann");

        Assert.Contains("size 2", table.Seen("ann"));
    }

    [Theory]
    [InlineData(true, "size 2")]
    [InlineData(false, "size 1")]
    public void A_start_waits_a_moment_for_a_broken_link(bool comesBack, string size)
    {
        var table = Lobby("limit host", "ann", "bob");
        Away(table, "bob");
        table.Must("harry", "start");
        table.Wait(14);
        Assert.Equal(Stage.Rand, table.Table.Stage);

        if (comesBack)
        {
            Back(table, "bob");
        }

        table.Wait(1);

        Assert.Contains(size, table.Seen("ann"));
        Assert.Equal(comesBack, table.Seen("bob")[^1] != "closing");
    }

    [Theory]
    [InlineData("size 1", "ann", "bob")]
    [InlineData("finish fail the time limit came with no players", "bob")]
    public void A_time_limit_goes_on_without_those_who_are_away(string outcome, params string[] players)
    {
        var table = Lobby("limit time 2026-01-02 03:05:05", players);
        Away(table, "bob");

        table.Wait(60);

        Assert.Contains(outcome, table.Seen("harry"));
    }

    [Fact]
    public void Take_5_waits_once_for_a_player_who_is_away_and_again_once_they_are_back()
    {
        var table = Take5WithBobAway();
        table.Wait(120);

        PlayTurn(table);

        Assert.Equal(Whereabouts.House, Bob(table).State);
        Assert.Null(Bob(table).Debt);

        Back(table, "bob");
        PlayTurn(table);

        Assert.Equal(Whereabouts.Here, Bob(table).State);
        Assert.Equal(new Debt(Owed.Move, table.Now.AddSeconds(120)), Bob(table).Debt);
    }

    [Fact]
    public void A_game_that_the_house_hurried_through_is_fair()
    {
        var table = Take5WithBobAway();
        table.Wait(120);

        while (table.Table.Stage == Stage.Genr)
        {
            PlayTurn(table);
        }

        Assert.Equal(Verdict.Fair, table.Receipt.Verdict);
        Assert.All(table.Receipt.Moves!, move => Assert.Equal(move.Seat == 2, move.House));
        Assert.Equal(table.Public(), Lines(Table.Replay(table.Journal)));
    }

    [Fact]
    public void The_house_does_not_hurry_while_everyone_is_away()
    {
        var table = Take5WithBobAway();
        Away(table, "ann");

        table.Wait(120);
        table.Wait(120);

        Assert.InRange(table.Public().Count(line => line.StartsWith("standin", StringComparison.Ordinal)), 1, 4);
    }

    [Fact]
    public void A_table_of_the_first_revision_starts_with_an_absent_player_and_waits_for_them_each_turn()
    {
        var table = Table.Replay([
            """{"game":"t1","host":"house","secret":"AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=","maker":"ann"}""",
            "0 new take5 size=2",
            "0 from bob join request trust",
            "0 away bob",
            "0 from ann join request trust",
            "120000 tick",
        ]);

        Assert.Equal(Stage.Genr, table.Stage);
        Assert.Equal(Whereabouts.Away, table.CallRoll().Players[0].State);
    }

    private static TestTable Lobby(string limit, params string[] players)
    {
        var table = new TestTable();
        table.Must("harry", limit, "set admit all", "rules rolls");
        Array.ForEach(players, player => table.Must(player, "join request trust"));
        return table;
    }

    private static TestTable Take5WithBobAway()
    {
        var table = new TestTable();
        table.Must("harry", "limit size 2", "set admit all", "rules take5");
        table.Must("ann", "join request trust");
        table.Must("bob", "join request trust");
        Away(table, "bob");
        PlayTurn(table);
        return table;
    }

    private static void PlayTurn(TestTable table)
    {
        var view = (Engine.Take5.Take5View)table.Observer("ann").View!;
        if (view.MustTakeStack)
        {
            table.Must("ann", "stack A");
        }

        if (table.Observer("ann").AwaitsMove)
        {
            table.Must("ann", $"card {view.Hand[^1].Face}");
        }
    }

    private static PresenceLine.Player Bob(TestTable table) => table.Table.CallRoll().Players[1];

    private static List<string> Lines(Table table) =>
        [.. table.History.SeenBy(new Viewer(Audience.Watchers)).Select(line => line.ToString())];

    private static void Away(TestTable table, string name) => table.Apply(new TableInput.Presence(name, IsAway: true));

    private static void Back(TestTable table, string name) => table.Apply(new TableInput.Presence(name, IsAway: false));
}
