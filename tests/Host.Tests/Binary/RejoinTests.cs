using static Fairdice.Host.Tests.Binary.Scripts;

namespace Fairdice.Host.Tests.Binary;

public sealed class RejoinTests
{
    private const string Small = "topple-board=3x1";

    private const string BobLeavesWithKey = """
        bob.2> 00 ; leave
        bob.2< 1 key offered?
        bob.2> 01 ; yes, please
        bob.2< 32 key
        bob.2< EOF
        bob.1< EOF
        ann.2< 1 left, 2 who

        """;

    private static readonly string AnnHasMoved = AnnAndBobPlay + Plays("ann", 0, 0) + SeeMove("ann", "bob");

    [Fact]
    public Task A_player_leaves_with_a_key_and_comes_back_to_the_board() =>
        Verify(
            HexScenario.RunAsync(
                AnnHasMoved
                    + BobLeavesWithKey
                    + Rejoins("bob", 3)
                    + Meets("bob", "ann")
                    + Meets("ann", "bob")
                    + Plays("bob", 2, 0)
                    + SeeWin("ann", "bob")
                    + """
                    ; The key held until the game ended.
                    eve.1> 33 {id of bob} ; rejoin
                    eve.1< 1 go on, 1 valid?
                    """,
                Small
            )
        );

    [Fact]
    public Task A_player_who_declines_the_key_hands_the_seat_to_the_house() =>
        Verify(
            HexScenario.RunAsync(
                AnnHasMoved
                    + """
                    bob.2> 00 ; leave
                    bob.2< 1 key offered?
                    bob.2> 00 ; no
                    bob.2< EOF
                    bob.1< EOF
                    ann.2< 1 left, 2 who

                    """
                    + SeeWin("ann"),
                Small
            )
        );

    [Fact]
    public Task After_each_no_the_client_may_join_on_the_same_socket() =>
        Verify(
            HexScenario.RunAsync(
                AnnHasMoved
                    + BobLeavesWithKey
                    + """
                    cy.1> 33 00 09 ; rejoin as nobody
                    cy.1< 1 go on, 1 valid?

                    """
                    + Joins("cy")
                    + """
                    dee.1> 33 {id of ann} ; ann was never given a key
                    dee.1< 1 go on, 1 valid?

                    """
                    + Pairs("dee")
                    + $$"""
                    eve.1> 33 {id of bob} {{new string('0', 64)}} ; a wrong key
                    eve.1< 1 go on, 1 valid id?, 1 valid key?

                    """
                    + Pairs("eve")
                    + """
                    old.1> 33 ; the legacy door has no rejoin
                    old.1< 1 go on

                    """
                    + Pairs("old")
                    + Rejoins("bob", 3)
                    + Meets("ann", "bob"),
                Small
            )
        );

    [Fact]
    public Task A_right_key_wins_an_id_in_use_and_another_players_key_does_not() =>
        Verify(
            HexScenario.RunAsync(
                AnnHasMoved
                    + TakesKey("ann")
                    + TakesKey("bob")
                    + """
                    eve.1> 33 {id of bob} {key of ann} ; bob's id with ann's key
                    eve.1< 1 go on, 1 valid id?, 1 valid key?

                    """
                    + Rejoins("bob2", 3)
                    + "bob.1< EOF\nbob.2< EOF\n"
                    + Plays("bob2", 2, 0)
                    + SeeWin("ann", "bob2")
                    + "@ drop ann.2\nbob2.2< 9 ann, 3 ann has left\nann.1< EOF",
                Small
            )
        );

    [Fact]
    public Task After_a_restart_one_player_rejoins_by_the_binary_door_and_one_by_text() =>
        Verify(
            HexScenario.RunAsync(
                AnnHasMoved
                    + TakesKey("ann")
                    + TakesKey("bob")
                    + "@ restart\n; A newcomer does not get an id from the game that was running.\n"
                    + Joins("cy")
                    + "ann> rejoin {key}\nann< rejoined\n"
                    + Rejoins("bob", 3)
                    + Meets("bob", "ann")
                    + Plays("bob", 2, 0)
                    + SeeWin("bob")
                    + "ann< result\nann< finish",
                Small
            )
        );

    [Fact]
    public Task The_house_plays_for_a_late_player_only_until_the_rejoin() =>
        Verify(
            HexScenario.RunAsync(
                AnnAndBobPlay
                    + TakesKey("ann")
                    + "@ wait 120\nann.1< EOF\nann.2< EOF\n"
                    + SeeMove("bob")
                    + "bob.2< 1 left, 2 who\n"
                    + Rejoins("ann", 9)
                    + Meets("bob", "ann")
                    + Plays("bob", 2, 2)
                    + SeeMove("ann", "bob")
                    + Plays("ann", 1, 1)
                    + SeeMove("ann", "bob"),
                "topple-board=3x3"
            )
        );
}
