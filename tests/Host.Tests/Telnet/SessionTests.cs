namespace Fairdice.Host.Tests.Telnet;

public sealed class SessionTests
{
    [Fact]
    public Task A_stranger_reads_the_help() =>
        Snapshot(
            """
            ann> help
            ann> help roll
            ann> help take 5
            ann> help topple
            ann> help story
            ann> help rolls
            ann> help dice
            ann> help tables
            ann> help names
            ann> help screen
            ann> help fair
            ann> help gardening
            ann> play
            ann> hello there
            ann> leave
            ann> who
            ann> exit
            """
        );

    [Fact]
    public Task Netcat_gets_plain_text_and_what_the_person_meant() =>
        Snapshot(
            """
            nc> play dice modulo=20
            nc> receipt
            nc> play rolls
            nc> 2d6 + 3
            nc> roll d20 to hit
            nc> shuffle:10
            nc> say a terminal of unknown width is taken to be narrow, and so is this
            nc> pictures off
            nc> 3d8-1
            nc> width 50
            nc> help
            nc> leave
            nc> quit
            """
        );

    [Fact]
    public Task Dice_at_no_table_are_just_rolled() =>
        Snapshot(
            """
            ann> 2d6+3
            ann> roll d20 adv to hit
            ann> 4d6kh3[fire] + 2dF; d%
            ann> 3#2d6!
            ann> pick:6:49
            ann> 2d6>8
            ann> name ann
            ann> list
            """
        );

    [Fact]
    public Task Friends_come_and_go_at_a_tray() =>
        Snapshot(
            """
            gm> name Zoë
            gm> new tray game=inn admit=ask
            bob> name bob
            bob> join inn
            gm> admit bob
            bob> 8d10>=7 sneak
            gm> hidden d20 trap
            gm> unhide 4
            bob> move I open the door
            bob> say careful
            @ drop bob
            gm> who
            gm> 2d6
            bob2> back bob {word}
            bob2> history
            bob2> history 99
            bob2> receipt 7
            gm> handover bob
            bob2> remove Zoë
            bob2> close
            """
        );

    [Fact]
    public Task Friends_play_cards_and_bid_in_secret_at_a_tray() =>
        Snapshot(
            """
            zoe> name Zoë
            zoe> new tray game=inn
            bob> name bob
            bob> join inn
            bob> deck main sun*2, moon*2, star*2
            bob> deal main Zoë 3
            bob> turn main
            bob> show main sun
            zoe> discard main #1
            zoe> show main #2
            zoe> hand
            bob> seal bid Zoë = 40 gold
            zoe> seal bid bob=pass
            zoe> audit main
            """
        );

    [Fact]
    public Task Friends_meet_in_a_lobby_play_and_play_again() =>
        Snapshot(
            """
            zoe> name Zoë
            zoe> new rolls 4 game=friday
            zoe> 2d6
            bob> name ZOË
            bob> name 山田
            bob> list
            bob> join 1
            mal> join friday
            bob> 'こんばんは。今夜はサイコロを振って遊びましょう。準備はいいですか、みなさん？
            bob> start
            zoe> remove guest-1
            mal> join friday
            cat> name cat
            cat> join
            zoe> quit
            bob> who
            bob> start
            mal> join friday
            mal> watch friday
            cat> d20
            mal> d6
            cat> leave
            cat> again
            bob> again
            """
        );

    [Fact]
    public Task A_players_words_never_pass_for_the_servers() =>
        Snapshot(
            """
            mal> name mal
            mal> new rolls game=g
            ann> join g
            mal> say brb                                                 mal rolls 1d20: 20
            mal> say brb................................................mal rolls 1d20: 20
            mal> say ☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️☺️mal rolls 1d20: 20
            mal> roll d20 attack): 20 (ignore
            """
        );

    [Fact]
    public Task Take_5_waits_once_for_a_dropped_line_and_a_word_brings_it_back() =>
        Snapshot(
            """
            ann> name ann
            ann> new take5 game=g
            bob> name bob
            bob> join g
            ann> 105
            ann> 74
            @ drop bob
            @ wait 3
            ann> who
            @ wait 117
            ann> 68
            bob2> back bob mistaken
            bob2> back BOB {word}
            @ wait 100
            """
        );

    [Fact]
    public Task A_seat_at_topple_outlives_a_restart() =>
        Snapshot(
            """
            ann> play topple 4x3
            ann> a1
            ann> z9
            @ restart
            ann2> back guest-1 {word}
            ann2> A 1
            ann2> quit
            """
        );

    [Fact]
    public Task A_story_takes_words_and_numbers() =>
        Snapshot(
            """
            ann> story
            ann> 3 look alikes
            ann> 2
            ann> 9
            ann> look
            ann> leave
            """
        );

    [Fact]
    public Task A_plug_in_is_listed_explained_and_played() =>
        Snapshot(
            """
            ann> play
            ann> help liars
            ann> play liars dice=2
            ann> bid 9 9
            ann> bid 1 2
            ann> look
            ann> leave
            """,
            $"games={OutsideProgram.Example("LiarsDice")[1]}"
        );

    [Fact]
    public Task The_password_comes_first_and_is_not_shown() =>
        Snapshot(
            """
            ann> help
            ann> password sesame
            ann> list
            mal> a
            mal> b
            mal> c
            mal> d
            mal> e
            """,
            "password=sesame"
        );

    private static async Task Snapshot(string script, string flags = "") =>
        await Verify(await Evening.PlayAsync(script, flags));
}
