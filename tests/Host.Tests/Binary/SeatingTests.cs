using static Fairdice.Host.Tests.Binary.Scripts;

namespace Fairdice.Host.Tests.Binary;

public sealed class SeatingTests
{
    private const string Meet = "ann.2< 9 bob\nbob.2< 9 ann\nann.1< 1 start\nbob.1< 1 start\n";

    [Theory]
    [InlineData("ask")]
    [InlineData("all")]
    public async Task The_table_of_a_host_who_has_gone_is_passed_over(string admit)
    {
        string transcript = await HexScenario.RunAsync(
            Hosts("", $"set admit {admit}")
                + "@ hangup harry\n"
                + Joins("ann")
                + Joins("bob")
                + Meet
                + "tess> list\ntess< table t1"
        );

        Assert.Contains("table t1 RAND 0/", transcript);
    }

    [Fact]
    public async Task A_silent_host_keeps_one_client_waiting_for_twenty_seconds_and_the_next_not_at_all()
    {
        string transcript = await HexScenario.RunAsync(
            Hosts("", "set admit ask")
                + Asks("ann")
                + "harry< join request\n@ wait 20\nann.1< 2 id, 1 team\n"
                + Joins("bob")
                + Meet
                + "harry> join respond yes ann\nharry< error\n@ wait 300\n"
                + Asks("cy")
                + "harry< join request\n"
        );

        Assert.Contains("ann is not waiting for an answer", transcript);
        Assert.Contains("join request cy", transcript);
    }

    [Fact]
    public async Task A_player_who_leaves_a_lobby_comes_back_under_the_same_name()
    {
        string visit = Joins("ann") + TakesKey("ann") + "tess< P player a\nann.2> 00 ; leave\nann.2< EOF\nann.1< EOF\n";
        string transcript = await HexScenario.RunAsync(Hosts("") + "tess> watch t1\n" + visit + visit + visit);

        Assert.Equal(3, transcript.Split("P player ann ").Length - 1);
    }

    [Fact]
    public async Task A_name_is_free_after_a_game_and_held_while_its_key_holds_a_seat()
    {
        string transcript = await HexScenario.RunAsync(
            AnnAndBobPlay
                + TakesKey("ann")
                + "@ drop ann.1\nann.2< EOF\nbob.2< 1 left, 2 who\ntess> login ann\ntess< error\n"
                + Rejoins("ann", 2)
                + Plays("ann", 0, 0)
                + SeeWin("ann")
                + "ann.2> 00 ; leave\nann.2< EOF\nann.1< EOF\n"
                + "tess> login ann\ntess< welcome\neve> rejoin {key of ann}\neve< error",
            "topple-board=2x1"
        );

        Assert.Matches("(?s)error name-taken.*welcome ann .*error bad-key", transcript);
    }

    [Fact]
    public async Task A_player_who_is_away_from_the_lobby_is_shown_as_gone()
    {
        string transcript = await HexScenario.RunAsync(
            Hosts("")
                + "tess> login tess\ntess> G t1 | P join request trust\n"
                + Joins("ann")
                + Meets("ann", "tess")
                + "@ hangup tess\nann.2< 1 left, 2 who"
        );

        Assert.Matches(@"ann\.2 +H>C 02 \| .. .. +left", transcript);
    }
}
