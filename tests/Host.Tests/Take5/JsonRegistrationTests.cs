using Fairdice.Host.Live.Seating;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Take5;

public sealed class JsonRegistrationTests
{
    [Fact]
    public async Task Clients_who_register_at_the_same_instant_fill_whole_tables()
    {
        await using var server = await TestServer.StartAsync("take5-players=10");
        var clients = await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => JsonClient.ConnectAsync(server)));
        await Task.WhenAll(clients.Select(client => Task.Run(() => client.SendAsync("register_request", "{}"))));
        var tables = (await Task.WhenAll(clients.Select(client => client.ExpectAsync("register_response")))).GroupBy(
            data => (string)data["game"]!
        );

        Assert.All(tables, table =>
            Assert.Equal(Enumerable.Range(1, 10), table.Select(data => (int)data["id"]!).Order())
        );
        Array.ForEach(clients, client => client.Dispose());
    }

    [Fact]
    public async Task A_client_lands_at_the_oldest_public_table_whose_host_will_have_it()
    {
        await using var server = await TestServer.StartAsync();
        using var host = await server.ConnectAsync();
        await host.AskAsync(
            "login harry",
            "new take5 game=hidden listed=no bots=1",
            "G picky | P opening",
            "limit size 2",
            "rules take5"
        );
        await host.AskAsync("new take5 game=older bots=1", "new take5 game=newer bots=1");
        using var client = await JsonClient.RegisterAsync(server, """{"name":"Al \r\nice"}""");
        await host.ReadUntilAsync("join request Al_ice");
        await host.SendAsync("G picky | P join respond no Al_ice");

        var data = await client.ExpectAsync("register_response");
        Assert.Equal(("Al_ice", "older"), ((string)data["name"]!, (string)data["game"]!));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_host_who_has_gone_or_says_nothing_is_passed_over(bool hasGone)
    {
        await using var server = await TestServer.StartAsync();
        using var host = await server.ConnectAsync();
        await host.AskAsync("G trap | P opening", "limit host", "rules take5");
        if (hasGone)
        {
            await host.HangUpAsync();
        }

        using var first = await JsonClient.SeatAsync(server, "{}");
        await server.AdvanceAsync(hasGone ? TimeSpan.Zero : Usher.HostPatience);
        using var second = await JsonClient.RegisterAsync(server, "{}");

        Assert.StartsWith("take5-", (string)(await first.ExpectAsync("register_response"))["game"]!);
        await second.ExpectAsync("register_response");
    }

    [Fact]
    public async Task A_client_that_is_removed_from_a_lobby_is_seated_elsewhere()
    {
        await using var server = await TestServer.StartAsync();
        using var maker = await server.ConnectAsync();
        await maker.AskAsync("new take5 game=picky size=5", "new take5 game=other bots=1");
        using var client = await JsonClient.SeatAsync(server, """{"name":"ann"}""");

        await maker.AskAsync("G picky | P remove ann");

        Assert.Equal("other", (string)(await client.ExpectAsync("register_response"))["game"]!);
    }

    [Fact]
    public async Task Flags_set_the_terms_of_the_tables_that_the_door_opens()
    {
        await using var server = await TestServer.StartAsync(
            "take5-turn-count=3 take5-stack-size=2 take5-win-score=9 take5-deck-size=24 take5-bull-range=2-4"
        );
        using var first = await JsonClient.RegisterAsync(server);
        using var second = await JsonClient.RegisterAsync(server);

        Assert.Equal(
            """{"turn_count":3,"stack_size":2,"win_score":9,"deck_size":24,"bull_range":[2,4]}""",
            (await first.ExpectAsync("register_response"))["config"]!.ToJsonString()
        );
        Assert.Equal(3, (await first.ExpectAsync("deal")).AsArray().Count);
    }

    [Theory]
    [InlineData("take5-turn-count=0", "--take5-turn-count is a whole number from 1 to 100")]
    [InlineData("take5-bull-range=7", "--take5-bull-range is LOW-HIGH")]
    [InlineData("take5-deck-size=20", "need a --take5-deck-size of 24 or more")]
    [InlineData("take5-deck-size=40 take5-players=4", "hands for 3 players, not 4")]
    public async Task Flags_that_make_no_game_stop_the_server_from_starting(string flags, string cause) =>
        Assert.Contains(cause, (await Assert.ThrowsAsync<PlainException>(() => TestServer.StartAsync(flags))).Message);

    [Fact]
    public async Task A_named_table_must_be_open_and_for_take5_and_the_client_may_try_again()
    {
        await using var server = await TestServer.StartAsync();
        using var maker = await server.ConnectAsync();
        await maker.AskAsync(
            "new dice game=coin size=1",
            "new take5 game=busy bots=1",
            "join busy",
            "new take5 game=hidden listed=no bots=1"
        );
        using var client = await JsonClient.ConnectAsync(server);
        foreach (
            var (game, code) in new[]
            {
                ("nowhere", ErrorCodes.NoSuchGame),
                ("coin", ErrorCodes.NotAllowed),
                ("busy", ErrorCodes.OutOfOrder),
            }
        )
        {
            await client.SendAsync("register_request", $$"""{"game":"{{game}}"}""");
            Assert.Equal(code, await client.ExpectErrorAsync());
        }

        await client.SendAsync("register_request", """{"game":"HIDDEN"}""");
        await client.ExpectAsync("register_response");
        Assert.Contains(await maker.AskAsync("list dice"), line =>
            line.StartsWith("table coin RAND 0/1", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_seat_that_owes_shares_is_sent_back_to_the_text_door(bool hasStarted)
    {
        await using var server = await TestServer.StartAsync();
        using var before = await server.ConnectAsync();
        string key = await before.LoginAsync("alice");
        await before.AskAsync(
            "new take5 game=t1 size=2",
            "G t1 | P join request",
            $"G t1 | P digest reveal {new string('A', 64)}"
        );
        using var other = await server.ConnectAsync();
        await other.AskAsync(hasStarted ? ["join t1"] : []);
        using var client = await JsonClient.RegisterAsync(server, $$"""{"key":"{{key}}"}""");
        await before.ReadToEndAsync();
        await other.AskAsync(hasStarted ? [] : ["join t1"]);

        Assert.Equal(ErrorCodes.NotAllowed, (string)(await client.ReadUntilAsync("error"))["code"]!);
        using var after = await server.ConnectAsync();
        var replay = await after.AskAsync($"rejoin alice {key}");
        Assert.Equal(["G t1 | P draw 1 deal", "G t1 | P replay end", "rejoined"], replay[^3..]);
    }

    [Fact]
    public async Task A_client_that_leaves_the_lobby_frees_its_seat()
    {
        await using var server = await TestServer.StartAsync("take5-players=3");
        using var leaver = await JsonClient.SeatAsync(server, """{"name":"leaver"}""");
        using var first = await JsonClient.SeatAsync(server);
        await leaver.Raw.HangUpAsync();
        using var second = await JsonClient.SeatAsync(server);
        using var third = await JsonClient.RegisterAsync(server);

        Assert.Equal(1, (int)(await first.ExpectAsync("register_response"))["id"]!);
        Assert.Equal(3, (int)(await third.ExpectAsync("register_response"))["id"]!);
    }

    [Fact]
    public async Task A_response_before_the_table_is_full_is_out_of_order()
    {
        await using var server = await TestServer.StartAsync();
        using var client = await JsonClient.ConnectAsync(server);
        await client.SendAsync("choose_response", "\"A\"");
        await client.SendAsync("register_request", "null");
        await client.SendAsync("choose_response", "\"A\"");

        Assert.Equal("register_request comes first", (string)(await client.ExpectAsync("error"))["message"]!);
        Assert.Contains(
            "not full yet",
            (string)(await client.ExpectAsync("error"))["message"]!,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_client_that_half_closes_still_gets_its_answers()
    {
        await using var server = await TestServer.StartAsync();
        using var maker = await server.ConnectAsync();
        await maker.AskAsync("new take5 game=t1 bots=1");
        using var client = await JsonClient.ConnectAsync(server);
        await client.Raw.SendAsync("""{"type":"register_request","data":{"game":"t1"}}{"type":"""u8.ToArray());

        Assert.Equal(
            ["register_response", "deal", "play_request", "error"],
            (await client.Raw.HangUpAsync()).Select(line => line.Split('"')[3])
        );
    }

    [Fact]
    public async Task The_password_guards_the_door_and_guessing_ends_the_connection()
    {
        await using var server = await TestServer.StartAsync("password=sesame");
        using var guesser = await JsonClient.RegisterAsync(server);
        Assert.Equal(ErrorCodes.BadPassword, await guesser.ExpectErrorAsync());
        for (int guess = 1; guess <= Gate.GuessesPerConnection; guess++)
        {
            await guesser.SendAsync(
                "register_request",
                guess % 2 == 0 ? """{"password":"barley"}""" : """{"password":"sesame","key":"00"}"""
            );
            Assert.Equal(guess % 2 == 0 ? ErrorCodes.BadPassword : ErrorCodes.BadKey, await guesser.ExpectErrorAsync());
        }

        Assert.Null(await guesser.Raw.ReadAsync());
        using var one = await JsonClient.RegisterAsync(server, """{"password":"sesame"}""");
        using var other = await JsonClient.RegisterAsync(server, """{"password":"sesame"}""");
        await one.ExpectAsync("register_response");
        Assert.DoesNotMatch("sesame|barley", server.Log);
    }

    [Fact]
    public async Task Only_a_client_that_has_not_registered_is_closed_after_the_handshake_time()
    {
        await using var server = await TestServer.StartAsync("handshake-seconds=5");
        using var waiting = await JsonClient.SeatAsync(server);
        using var idle = await JsonClient.ConnectAsync(server);
        await idle.SendLineAsync("{}");
        await idle.ExpectErrorAsync();
        await server.AdvanceAsync(TimeSpan.FromSeconds(5));

        Assert.Equal(ErrorCodes.Limit, await idle.ExpectErrorAsync());
        Assert.Null(await idle.Raw.ReadAsync());
        using var rival = await JsonClient.RegisterAsync(server);
        await waiting.ExpectAsync("register_response");
    }

    [Fact]
    public async Task A_connection_over_the_limit_is_told_so_in_json()
    {
        await using var server = await TestServer.StartAsync("max-connections=1");
        using var first = await JsonClient.SeatAsync(server);
        using var second = await JsonClient.ConnectAsync(server);

        Assert.Equal(ErrorCodes.Limit, await second.ExpectErrorAsync());
    }
}
