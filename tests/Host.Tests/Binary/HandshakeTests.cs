using static Fairdice.Host.Tests.Binary.Scripts;

namespace Fairdice.Host.Tests.Binary;

public sealed class HandshakeTests
{
    [Fact]
    public Task Each_door_tells_its_name_and_version() =>
        Verify(
            HexScenario.RunAsync(
                """
                ann.q> 66 ; query
                ann.q< 1 password needed?, 5 name, 6 version
                ann.q< EOF
                old.q> 66 ; query
                old.q< 1 password needed?, 5 name, 6 version
                old.q< EOF
                odd.1> 55 ; no such opening
                odd.1< EOF
                """,
                "name=Den! password=pw binary-legacy-version=0.0.1"
            )
        );

    [Fact]
    public Task A_password_may_be_tried_again_or_given_up_and_five_wrong_ones_end_it() =>
        Verify(
            HexScenario.RunAsync(
                Pairs("ann")
                    + """
                    ann.1> 02 "no" ; password
                    ann.1< 1 valid?
                    ann.1> 01 02 "pw" ; again
                    ann.1< 1 valid?
                    ann.1> 03 "ann" ; name
                    ann.1< 2 id, 1 team

                    """
                    + Pairs("bob")
                    + """
                    bob.1> 00 ; an empty password
                    bob.1< 1 valid?
                    bob.1> 00 ; give up
                    bob.1< EOF
                    bob.2< EOF

                    """
                    + Pairs("cy")
                    + """
                    cy.1> 01 "a" 01 01 "b" 01 01 "c" 01 01 "d" 01 01 "e" ; five guesses
                    cy.1< EOF
                    cy.2< EOF
                    """,
                "password=pw"
            )
        );

    [Fact]
    public async Task No_key_is_given_before_the_handshake_is_complete() =>
        await Verify(
            await HexScenario.RunAsync(
                Pairs("ann")
                    + """
                    ann.2> 02 ; key, please
                    ann.1> 02 "no" 00 ; a wrong password, and give up
                    ann.2< EOF
                    """,
                "password=pw",
                trickles: false
            )
        );

    [Fact]
    public async Task A_full_server_refuses() =>
        await Verify(
            await HexScenario.RunAsync(
                Joins("ann")
                    + """
                    bob.1> 44 ; there is room for one socket, but not for two
                    bob.1< EOF
                    """,
                "max-connections=3",
                trickles: false
            )
        );

    [Fact]
    public async Task A_server_with_no_connection_left_still_answers_each_opening() =>
        await Verify(
            await HexScenario.RunAsync(
                Joins("ann")
                    + """
                    bob.q> 66 ; query
                    bob.q< EOF
                    bob.1> 33 ; rejoin
                    bob.1< 1 go on
                    bob.1> 44 ; join
                    bob.1< EOF
                    """,
                "max-connections=2",
                trickles: false
            )
        );

    [Fact]
    public async Task A_SID_pairs_once_from_one_address_for_five_seconds() =>
        await Verify(
            await HexScenario.RunAsync(
                """
                ann.1> 44 ; join
                ann.1< 1 accepted, 2 SID
                eve.2> 22 00 00 ; a wrong SID
                eve.2< EOF
                far.2> 22 {SID of ann} ; the right SID from another address
                far.2< EOF
                @ wait 4
                ann.2> 22 {SID} ; pair
                ann.2< 1 paired
                ann.1< 1 password needed?
                eve.2> 22 {SID of ann} ; a second time
                eve.2< EOF
                bob.1> 44 ; join
                bob.1< 1 accepted, 2 SID
                @ wait 5
                bob.1< EOF
                bob.2> 22 {SID} ; too late
                bob.2< EOF
                ann.1> 03 "ann" ; name
                ann.1< 2 id, 1 team
                """,
                "",
                trickles: true
            )
        );

    [Fact]
    public Task An_address_that_fails_to_pair_too_often_cannot_pair() =>
        Verify(
            HexScenario.RunAsync(
                """
                ann.1> 44 ; join
                ann.1< 1 accepted, 2 SID
                ann.2> 22 00 00 ; a wrong SID
                ann.2< EOF
                ann.2> 22 {SID} ; the right one
                ann.2< EOF
                """,
                "max-guesses-per-address=1"
            )
        );

    [Fact]
    public Task Half_a_message_is_not_waited_for_for_ever() =>
        Verify(
            HexScenario.RunAsync(
                Pairs("ann")
                    + """
                    ann.1> 03 "a" ; a third of a name
                    bob.1> 33 ; rejoin
                    bob.1< 1 go on
                    bob.1> 00 ; half an id
                    @ wait 120
                    ann.1< EOF
                    ann.2< EOF
                    bob.1< EOF
                    """
            )
        );

    [Fact]
    public Task A_hosts_no_leads_to_a_house_table_and_a_yes_seats() =>
        Verify(
            HexScenario.RunAsync(
                Hosts("", "set admit ask")
                    + Asks("ann")
                    + """
                    harry< join request
                    harry> join respond no ann
                    ann.1< 2 id, 1 team

                    """
                    + Asks("bob")
                    + """
                    harry< join request
                    harry> join respond yes bob
                    bob.1< 2 id, 1 team
                    harry> closing
                    bob.2< EOF
                    bob.1< EOF
                    """
            )
        );

    [Fact]
    public Task Names_may_be_any_bytes_and_may_repeat() =>
        Verify(
            HexScenario.RunAsync(
                Hosts("")
                    + Joins("ann")
                    + Pairs("twin")
                    + """
                    twin.1> 03 "ann" ; the same name
                    twin.1< 2 id, 1 team
                    ann.2< 5 player, 4 name

                    """
                    + Pairs("odd")
                    + """
                    odd.1> 08 1b "Z" 0a "é" 20 ff "x" ; control characters, a space and a broken byte
                    odd.1< 2 id, 1 team
                    ann.2< 5 player, 9 name

                    """
                    + Pairs("none")
                    + """
                    none.1> 00 ; no name
                    none.1< 2 id, 1 team
                    ann.2< 5 player, 8 name
                    tess> watch t1
                    tess< P player
                    tess< P player
                    tess< P player
                    tess< P player
                    """
            )
        );
}
