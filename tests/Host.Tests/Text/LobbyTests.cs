namespace Fairdice.Host.Tests.Text;

public sealed class LobbyTests
{
    [Fact]
    public Task A_stranger_follows_help_and_rolls() =>
        Snapshot(
            """
            ann> help
            ann> play rolls
            ann> roll 2d6
            ann> roll 3d8+2 to hit
            ann> roll pick:6:49
            ann> roll banana
            ann> closing
            ann> play dice modulo=14
            ann> quit
            """
        );

    [Fact]
    public Task Committed_players_queue_rolls_and_chat_before_a_spectator() =>
        Snapshot(
            """
            harry> login harry
            harry> G r1 | P opening
            harry> limit size 2
            harry> set admit all
            harry> rules rolls
            alice> login alice
            alice> G r1 | P join request
            alice> digest reveal {digest}
            bob> login bob
            bob> G r1 | P join request
            bob> digest reveal {digest}
            alice> roll 2d6 für Zoë
            bob> roll d20
            alice> share {share 1}
            eve> watch r1
            eve> roll d6
            harry> announce
            bob> share {share 1}
            bob> say good  luck
            alice> share {share 2}
            bob> share {share 2}
            eve> digest request 0
            harry> announce
            """
        );

    [Fact]
    public Task A_withheld_share_stays_owed_through_rejoin_and_restart_and_then_fails_the_table() =>
        Snapshot(
            """
            alice> login alice
            alice> new rolls game=r1
            alice> join request
            alice> digest reveal {digest}
            bob> login bob
            bob> G r1 | P join request
            bob> digest reveal {digest}
            alice> roll d6
            alice> share {share 1}
            bob2> rejoin {key}
            @ restart 500
            alice2> rejoin {key}
            alice2> share {share 1}
            @ wait 119
            @ wait 1
            """
        );

    [Fact]
    public Task A_maker_starts_a_house_table_with_a_bot_and_a_person_rejoins_it() =>
        Snapshot(
            """
            ann> login ann
            ann> new rolls size=4 bots=1
            ann> list
            ann> join request person
            ben> list rolls
            ben> list take5
            ann> start
            ann> roll d4
            @ restart 0
            ann2> rejoin {key}
            ann2> roll d8
            """
        );

    [Fact]
    public Task Names_are_held_reserved_and_freed() =>
        Snapshot(
            """
            ann> login House
            ann> login Ann
            ann> login other
            ben> login ANN
            @ drop ann
            ben> login ANN open sesame
            ben> new rolls game=r1
            @ drop ben
            @ restart 7200
            cat> login ann
            cat> login ann wrong
            cat> rejoin 0000000000000000000000000000000000000000000000000000000000000000
            cat> login ann open sesame
            dan> login ann open sesame
            """
        );

    [Fact]
    public async Task The_list_comes_in_pages_and_leaves_out_unlisted_tables()
    {
        await using var server = await TestServer.StartAsync();
        using var maker = await server.ConnectAsync();
        await maker.AskAsync([
            .. Enumerable.Range(100, 105).Select(number => $"new rolls game=t{number}"),
            "new rolls game=hidden listed=no",
        ]);
        var page = await maker.AskAsync("list");
        await using var client = await server.ConnectClientAsync("alice");

        Assert.Equal(["table t199 RAND 0/2 house rules=rolls hash=sha256", "more t199", "end"], page[99..]);
        Assert.Equal(
            Enumerable.Range(100, 105).Select(number => $"t{number}"),
            (await client.ListAsync()).Select(table => table.Game)
        );
    }

    private static async Task Snapshot(string script) => await Verify(await Scenario.RunAsync(script));
}
