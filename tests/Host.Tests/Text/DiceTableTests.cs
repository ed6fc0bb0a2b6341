namespace Fairdice.Host.Tests.Text;

public sealed class DiceTableTests
{
    private const string Opened = """
        harry> login harry
        harry> G t1 | P opening
        harry> limit size 2
        harry> set admit all
        harry> modulo 6

        """;

    private const string AliceSeated = """
        alice> login alice
        alice> G t1 | P join request
        alice> digest reveal {digest}

        """;

    private const string Started =
        Opened
        + AliceSeated
        + """
            bob> login bob
            bob> G t1 | P join request
            bob> digest reveal {digest}

            """;

    private const string Revealed =
        Started
        + """
            alice> usertext reveal {usertext}
            bob> usertext reveal {usertext}

            """;

    [Fact]
    public Task A_size_limit_starts_the_table_and_it_ends_fair() =>
        Snapshot(
            """
            harry> login harry
            harry> G t1 | P opening
            harry> G t1 | P limit size 2
            harry> G t1 | P modulo 14
            alice> login alice
            alice> G t1 | P join request
            harry> G t1 | P join respond yes alice
            alice> G t1 | P digest reveal {digest}
            bob> login bob
            bob> G t1 | P join request
            harry> G t1 | P join respond yes bob
            bob> G t1 | P digest reveal {digest}
            alice> G t1 | P digest request all
            bob> G t1 | P digest request 0-1
            bob> G t1 | P digest request 2
            alice> G t1 | P usertext reveal {usertext}
            bob> G t1 | P usertext reveal {usertext}
            harry> G t1 | P announce
            harry> G t1 | P closed
            alice> G t1 | P closed
            alice> G t1 | P receipt request
            """
        );

    [Fact]
    public Task The_host_starts_a_tiger_table_with_a_trusting_seat() =>
        Snapshot(
            """
            harry> login harry
            harry> G t1 | P opening
            harry> limit host
            harry> set hash tiger
            harry> set admit all
            harry> modulo 3e8
            harry> start

            """
                + AliceSeated
                + """
                bob> G t1 | P join request
                bob> digest trust
                harry> start
                alice> digest request all
                alice> usertext reveal {usertext}
                harry> announce
                """
        );

    [Fact]
    public Task A_time_limit_that_comes_before_the_size_starts_the_table() =>
        Snapshot(
            """
            harry> login harry
            harry> G t1 | P opening
            harry> limit size 3
            harry> limit time 2026-01-01 00:05:00
            harry> limit time 2026-01-01T01:01:00+01:00
            harry> limit host
            harry> modulo 2
            alice> login alice
            alice> G t1 | P join request
            harry> join respond yes alice
            alice> digest trust
            ; bob is admitted but has not committed, and carol has no answer
            bob> login bob
            bob> G t1 | P join request
            harry> join respond yes bob
            carol> login carol
            carol> G t1 | P join request
            @ wait 59
            @ wait 1
            harry> announce
            """
        );

    [Fact]
    public Task The_smaller_size_wins_over_a_larger_one_and_a_later_time() =>
        Snapshot(
            """
            harry> login harry
            harry> G t1 | P opening
            harry> limit size 1
            harry> limit size 5
            harry> limit time 2027-01-01 00:00:00
            harry> set admit all
            harry> modulo 6
            alice> join t1
            bob> join t1
            harry> announce
            """
        );

    [Fact]
    public Task A_host_says_no_and_silence_is_a_no_too() =>
        Snapshot(
            """
            harry> login harry
            harry> G t1 | P opening
            harry> limit size 1
            harry> set deadline 10
            harry> modulo 6
            alice> login alice
            alice> G t1 | P join request
            harry> join respond no alice
            alice> digest trust
            @ drop harry
            alice> join request
            @ wait 10
            """
        );

    [Fact]
    public Task A_time_limit_with_no_players_fails() =>
        Snapshot(
            """
            harry> login harry
            harry> G t1 | P opening
            harry> limit time 2026-01-01 02:00:00
            harry> modulo 6
            @ wait 7199
            @ wait 1
            """
        );

    [Fact]
    public Task An_hour_in_the_lobby_fails() =>
        Snapshot(Opened + "@ wait 3599\n" + AliceSeated + "@ wait 3599\n@ wait 1");

    [Fact]
    public Task A_player_who_leaves_or_stays_away_frees_the_seat() =>
        Snapshot(
            Opened.Replace("size 2", "size 4")
                + AliceSeated
                + """
                bob> join t1
                carol> join t1
                alice> closing
                @ drop bob
                @ wait 120
                harry> start
                """
        );

    [Fact]
    public Task A_missed_deadline_fails_the_table_and_names_the_player() =>
        Snapshot(
            Started
                + """
                alice> usertext reveal {usertext}
                @ wait 119
                @ wait 1
                alice> receipt request
                """
        );

    [Fact]
    public Task A_wrong_usertext_is_fraud() =>
        Snapshot(
            Started
                + """
                bob> usertext reveal 1234
                bob> usertext reveal {usertext of alice}
                alice> receipt request
                """
        );

    [Fact]
    public Task A_copied_digest_is_refused() =>
        Snapshot(
            Opened
                + AliceSeated
                + """
                bob> G t1 | P join request
                bob> digest reveal {digest of alice}
                bob> digest reveal {digest}
                """
        );

    [Fact]
    public Task The_server_announces_when_the_hold_runs_out() => Snapshot(Revealed + "@ wait 3599\n@ wait 1");

    [Theory]
    [InlineData("INIT", "harry> login harry\nharry> G t1 | P opening\n")]
    [InlineData("RAND", Opened + AliceSeated)]
    [InlineData("GENR", Started)]
    [InlineData("VERI", Revealed)]
    [InlineData("closed", Revealed + "harry> announce\n")]
    public async Task The_host_closes(string stage, string before) =>
        await Verify(await Scenario.RunAsync(before + "eve> G t1 | P closing\nharry> closing\nharry> receipt request"))
            .UseTextForParameters(stage);

    [Theory]
    [InlineData("owing", Started + "alice> closing")]
    [InlineData(
        "revealed",
        Started + "alice> usertext reveal {usertext}\nalice> closing\nbob> usertext reveal {usertext}\nharry> announce"
    )]
    [InlineData("VERI", Revealed + "alice> closing\nharry> announce")]
    public async Task A_player_closes(string when, string script) =>
        await Verify(await Scenario.RunAsync(script)).UseTextForParameters(when);

    [Fact]
    public Task A_name_used_again_shows_the_table_before() =>
        Snapshot(
            Opened
                + """
                eve> G t1 | P opening
                harry> closing
                harry> opening
                harry> limit host
                harry> set listed no
                harry> modulo 6
                eve> watch t1
                harry> closing
                ; the second table was unlisted, so an outsider gets the first one's receipt
                eve> receipt request
                harry> receipt request
                """
        );

    [Fact]
    public Task A_rejoin_replays_the_seat_and_repeats_are_harmless() =>
        Snapshot(
            Started
                + """
                alice> usertext reveal {usertext}
                alice2> rejoin {key}
                alice2> digest reveal {digest}
                alice2> usertext reveal {usertext}
                @ drop harry
                bob> usertext reveal {usertext}
                harry2> rejoin harry {key}
                harry2> announce
                @ drop bob
                @ wait 599
                bob2> rejoin {key}
                @ wait 31
                bob3> rejoin {key}
                """
        );

    [Fact]
    public Task Downtime_does_not_use_up_a_deadline() =>
        Snapshot(
            Started
                + """
                alice> digest request all
                @ wait 100
                @ restart 86400
                @ wait 100
                alice2> rejoin {key}
                alice2> digest request all
                alice2> usertext reveal {usertext}
                bob2> rejoin {key}
                bob2> usertext reveal {usertext}
                """
        );

    private static async Task Snapshot(string script) => await Verify(await Scenario.RunAsync(script));
}
