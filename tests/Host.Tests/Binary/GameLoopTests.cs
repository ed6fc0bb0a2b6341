using static Fairdice.Host.Tests.Binary.Scripts;

namespace Fairdice.Host.Tests.Binary;

public sealed class GameLoopTests
{
    [Fact]
    public Task A_house_lobby_plays_and_ten_seconds_later_plays_again() =>
        Verify(
            HexScenario.RunAsync(
                AnnAndBobPlay
                    + Plays("ann", 0, 0)
                    + SeeMove("ann", "bob")
                    + "; ann's tile, off the board, and far off it\n"
                    + Plays("bob", 0, 0)
                    + Plays("bob", 3, 0)
                    + Plays("bob", -1, 0)
                    + Plays("bob", 2, 0)
                    + SeeWin("ann", "bob")
                    + "@ wait 10\n"
                    + Starts("ann")
                    + Starts("bob")
                    + Plays("ann", 1, 0)
                    + SeeMove("ann", "bob"),
                "topple-board=3x1"
            )
        );

    [Fact]
    public Task A_seat_that_comes_free_between_games_goes_to_a_newcomer() =>
        Verify(
            HexScenario.RunAsync(
                AnnAndBobPlay
                    + Plays("ann", 0, 0)
                    + SeeWin("ann", "bob")
                    + """
                    ann.2> 00 ; leave
                    ann.2< 1 key offered?
                    ann.2< EOF
                    ann.1< EOF
                    bob.2< 1 left, 2 who

                    """
                    + Joins("cy")
                    + Meets("cy", "bob")
                    + Meets("bob", "cy")
                    + "@ wait 10\n"
                    + Starts("bob")
                    + Starts("cy")
                    + Plays("bob", 0, 0)
                    + SeeWin("bob", "cy"),
                "topple-board=2x1"
            )
        );

    [Fact]
    public Task Between_games_a_player_may_spectate_and_is_told_if_the_seat_has_gone() =>
        Verify(
            HexScenario.RunAsync(
                AnnAndBobPlay
                    + Plays("ann", 0, 0)
                    + SeeWin("ann", "bob")
                    + "ann.2> 01 ; spectate\nbob.2< 1 team change, 2 who, 1 team\n"
                    + Joins("cy")
                    + Meets("cy", "ann")
                    + Meets("cy", "bob")
                    + Meets("ann", "cy")
                    + Meets("bob", "cy")
                    + "ann.2> 01 ; sit again\nann.2< 1 team change, 2 who, 1 team\n@ wait 10\n"
                    + Starts("ann")
                    + Starts("bob")
                    + Starts("cy"),
                "topple-board=2x1"
            )
        );

    [Fact]
    public Task A_newcomer_during_a_game_gets_another_lobby() =>
        Verify(HexScenario.RunAsync(AnnAndBobPlay + Joins("cy")));

    [Fact]
    public Task A_text_player_and_both_binary_versions_finish_one_game() =>
        Verify(
            HexScenario.RunAsync(
                Hosts("width=2 height=2")
                    + """
                    tess> login tess
                    tess> G t1 | P join request trust

                    """
                    + Joins("ann")
                    + Meets("ann", "tess")
                    + Joins("old")
                    + Meets("old", "tess")
                    + Meets("old", "ann")
                    + GetsTilesets("old")
                    + Meets("ann", "old")
                    + "harry> start\n"
                    + Starts("ann")
                    + Starts("old")
                    + "tess> move A1\n"
                    + SeeMove("ann", "old")
                    + Plays("ann", 1, 0)
                    + SeeMove("ann", "old")
                    + Plays("old", 0, 1)
                    + SeeMove("ann", "old")
                    + "tess> move A1\n"
                    + SeeWin("ann", "old")
                    + """
                    tess< result
                    tess< finish
                    ann.2< 1 left, 2 who
                    old.1< 1 left, 1 who
                    """
            )
        );

    [Fact]
    public Task Spectators_are_team_8_and_hidden_from_legacy_clients_and_stay_spectators() =>
        Verify(
            HexScenario.RunAsync(
                Hosts("width=2 height=1")
                    + Joins("old")
                    + GetsTilesets("old")
                    + Joins("ann")
                    + Meets("old", "ann")
                    + Meets("ann", "old")
                    + Joins("bob")
                    + Meets("old", "bob")
                    + Meets("ann", "bob")
                    + Meets("bob", "old")
                    + Meets("bob", "ann")
                    + """
                    ann.2> 01 ; spectate
                    bob.2< 1 team change, 2 who, 1 team
                    old.1< 1 left, 1 who
                    ann.2> 01 ; sit again
                    bob.2< 1 team change, 2 who, 1 team

                    """
                    + Meets("old", "ann")
                    + """
                    harry> team cyan bob
                    ann.2< 1 team change, 2 who, 1 team
                    bob.2< 1 team change, 2 who, 1 team
                    old.1< 1 team change, 1 who, 1 team
                    harry> tilesets 1234 ·•●█
                    old.1< 2 tilesets, 16 their characters
                    harry> tileset 1
                    old.1< 2 tileset
                    ann.2> 01 ; spectate
                    bob.2< 1 team change, 2 who, 1 team
                    old.1< 1 left, 1 who
                    harry> start

                    """
                    + Starts("old")
                    + Starts("ann")
                    + Starts("bob")
                    + Plays("old", 0, 0)
                    + SeeWin("old", "ann", "bob")
                    + "@ wait 10\n"
                    + Starts("old")
                    + Starts("ann")
                    + Starts("bob")
            )
        );

    [Fact]
    public Task A_custom_board_is_sent_whole_and_a_legacy_client_is_seated_elsewhere() =>
        Verify(
            HexScenario.RunAsync(
                Hosts("board=21/12:09/91")
                    + Joins("old")
                    + GetsTilesets("old")
                    + Joins("ann")
                    + """
                    harry> start
                    ann.1< 1 start
                    ann.1> 01 ; ready
                    ann.1< 4 width, 4 height, 1 custom?, 8 tiles, 1 your turn?
                    """
            )
        );

    [Fact]
    public Task A_game_that_ends_early_leaves_a_current_client_in_its_lobby_and_closes_a_legacy_one() =>
        Verify(
            HexScenario.RunAsync(
                Hosts("width=2 height=1")
                    + Joins("ann")
                    + Joins("old")
                    + Meets("ann", "old")
                    + Meets("old", "ann")
                    + GetsTilesets("old")
                    + "harry> start\n"
                    + Starts("ann")
                    + Starts("old")
                    + """
                    harry> closing
                    ann.2< 1 game ended
                    old.1< EOF
                    old.2< EOF
                    ann.2< 1 left, 2 who

                    """
                    + Joins("bob")
                    + Meets("ann", "bob")
                    + Meets("bob", "ann")
                    + "@ wait 10\n"
                    + Starts("ann")
                    + Starts("bob")
            )
        );

    [Fact]
    public Task A_late_client_is_closed_and_the_house_plays_its_seat() =>
        Verify(
            HexScenario.RunAsync(
                AnnAndBobPlay
                    + """
                    ann.1> 00 00 00 ; half a position
                    @ wait 30
                    ann.1< EOF
                    ann.2< EOF

                    """
                    + SeeMove("bob")
                    + "bob.2< 1 left, 2 who\n"
                    + Plays("bob", 4, 4)
                    + SeeMove("bob")
                    + SeeMove("bob"),
                "topple-deadline=30"
            )
        );

    [Theory]
    [InlineData("bob.2> 7f ; an unknown code")]
    [InlineData("bob.1> 7f ; an unknown code")]
    [InlineData("@ drop bob.1")]
    [InlineData("@ drop bob.2")]
    public async Task Nonsense_or_a_vanished_socket_affects_only_that_client(string fault)
    {
        string transcript = await HexScenario.RunAsync(
            Joins("ann")
                + Joins("bob")
                + Meets("ann", "bob")
                + $"{fault}\nann.2< 1 left, 2 who\n"
                + Joins("cy")
                + Meets("ann", "cy"),
            "topple-players=3"
        );

        Assert.Matches(@"ann\.2 +H>C 02 \| 00 01 +left", transcript);
        Assert.Matches(@"ann\.2 +H>C 01 \| 01 \| 00 02 \| 02 \| 02 63 79 ", transcript);
    }

    [Fact]
    public Task A_client_that_is_slow_to_be_ready_holds_nobody_up() =>
        Verify(
            HexScenario.RunAsync(
                Joins("ann")
                    + Joins("bob")
                    + Starts("ann")
                    + Plays("ann", 0, 0)
                    + SeeMove("ann")
                    + Starts("bob")
                    + SeeMove("bob")
            )
        );

    [Fact]
    public Task Version_0_0_1_tells_the_number_of_players_and_legacy_leavers_are_told_after_the_game() =>
        Verify(
            HexScenario.RunAsync(
                Joins("old")
                    + GetsTilesets("old")
                    + Joins("olde")
                    + Meets("old", "olde")
                    + """
                    old.1< 1 start
                    old.1> 01 ; ready
                    old.1< 1 width, 1 height, 1 players, 1 your turn?
                    olde.1< 7 player, 20 tilesets, 1 start
                    olde.2> 00 ; leave
                    olde.2< EOF
                    olde.1< EOF

                    """
                    + Plays("old", 0, 0)
                    + SeeMove("old")
                    + SeeWin("old")
                    + "old.1< 1 left, 1 who",
                "binary-legacy-version=0.0.1 topple-board=3x1"
            )
        );

    [Theory]
    [InlineData(false, "04 5a 6f c3 ab")]
    [InlineData(true, "05 5a 6f ef bf bd")]
    public async Task A_legacy_name_whose_length_counts_characters_is_read_as_far_as_it_has_arrived(
        bool trickles,
        string shown
    )
    {
        string transcript = await HexScenario.RunAsync(
            Joins("ann")
                + Pairs("old")
                + "old.1> 03 \"Zoë\" ; three characters in four bytes\nold.1< 2 welcome, 7 player, 20 tilesets\n"
                + Starts("old"),
            "",
            trickles
        );

        Assert.Contains($"01 01 00 01 01 {shown} ", transcript);
        Assert.Contains("05 | 05 | 00 ", transcript);
    }
}
