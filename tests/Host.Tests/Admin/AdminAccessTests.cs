using System.Net;
using System.Text.Json.Nodes;
using Fairdice.Host.Doors.Admin;

namespace Fairdice.Host.Tests.Admin;

/// <summary>The admin routes on the HTTP door.</summary>
public sealed class AdminAccessTests
{
    private const string Token = "0123456789abcdef-token";

    private static readonly string[] Routes =
    [
        "GET ping",
        "GET status",
        "GET who",
        "GET tables",
        "GET bans",
        "POST end",
        "POST kick",
        "POST ban",
        "POST unban",
        "POST say",
        "POST free",
        "POST remove-grammar",
        "POST drain",
        "POST undrain",
        "GET nothing",
        "DELETE ",
    ];

    [Theory]
    [InlineData($"admin-token={Token} password=pw", null)]
    [InlineData($"admin-token={Token} password=pw", "pw")]
    [InlineData($"admin-token={Token}", $"{Token}x")]
    [InlineData("", null)]
    [InlineData("", "")]
    public async Task Without_the_token_every_route_refuses(string flags, string? token)
    {
        await using var server = await TestServer.StartAsync(flags);
        foreach (string route in Routes)
        {
            Assert.Equal((route, HttpStatusCode.Unauthorized), (route, await CallAsync(server, route, token)));
            await server.AdvanceAsync(TimeSpan.FromMinutes(1));
        }

        Assert.Contains("An admin request from 127.0.0.1 lacked the token", server.Log);
        Assert.DoesNotContain("ordered", server.Log);
    }

    [Fact]
    public async Task A_guesser_is_throttled_even_on_loopback_and_cannot_lock_out_the_machines_owner()
    {
        await using var server = await TestServer.StartAsync($"admin-token={Token}");
        for (int guess = 0; guess < AdminGate.RefusalsPerMinute; guess++)
        {
            await CallAsync(server, "GET status", $"guess-{guess}");
        }

        foreach (string route in Routes)
        {
            Assert.Equal(HttpStatusCode.TooManyRequests, await CallAsync(server, route, Token));
        }

        Assert.Equal(0, (await CommandRun.OfAsync("admin", "status", "--data", server.DataPath)).ExitCode);
        await server.AdvanceAsync(TimeSpan.FromMinutes(1));
        Assert.Equal(HttpStatusCode.OK, await CallAsync(server, "GET status", Token));
    }

    [Fact]
    public async Task From_elsewhere_the_token_is_enough_and_is_never_logged()
    {
        await using var server = await TestServer.StartAsync($"admin-token={Token} password=pw local-admin=off");
        Task<CommandRun> AdminAsync(params string[] words) =>
            CommandRun.OfAsync(
                ["admin", "--server", $"{server.AddressOf("http")}", .. words],
                Stream.Null,
                new() { ["FAIRDICE_ADMIN_TOKEN"] = $"{Token}\n" }
            );

        var status = JsonNode.Parse((await AdminAsync("status", "--json")).Out)!;

        Assert.Equal((0, "ok"), ((int)status["openTables"]!, (string?)status["nodes"]![0]!["health"]));
        Assert.Contains("would be shut out", (await AdminAsync("ban", "127.0.0.1")).Error);
        Assert.Contains("needs the token", (await AdminAsync("who", "--token", "pw")).Error);
        Assert.Contains("The operator (at 127.0.0.1) ordered `ban 127.0.0.1`", server.Log);
        Assert.DoesNotContain(Token, server.Log);
        Assert.Empty(Directory.GetFiles(server.DataPath, LocalPass.Files));
    }

    [Theory]
    [InlineData("{")]
    [InlineData("[]")]
    [InlineData("{\"target\":7}")]
    [InlineData("{\"target\":\"\\ud800\"}")]
    [InlineData("")]
    public async Task A_malformed_order_is_a_400(string body)
    {
        await using var server = await TestServer.StartAsync($"admin-token={Token}");

        Assert.Equal(HttpStatusCode.BadRequest, await CallAsync(server, "POST ban", Token, body));
    }

    [Fact]
    public async Task The_local_way_in_works_beside_a_proxy_on_the_same_machine()
    {
        await using var server = await TestServer.StartAsync("trusted-proxy=127.0.0.1");

        Assert.Equal("No bans.\n", (await CommandRun.OfAsync("admin", "bans", "--data", server.DataPath)).Out);
    }

    [Fact]
    public async Task The_local_port_serves_nothing_else()
    {
        await using var server = await TestServer.StartAsync();
        var pass = JsonNode.Parse(
            await File.ReadAllTextAsync(Directory.GetFiles(server.DataPath, LocalPass.Files).Single())
        )!;
        using var http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{pass["port"]}") };

        Assert.Equal(HttpStatusCode.NotFound, (await http.GetAsync("/metrics")).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync("/admin/who")).StatusCode);
    }

    [Theory]
    [InlineData("short", "needs 16 or more")]
    [InlineData(Token, "must differ from --password")]
    public async Task A_weak_token_is_refused_at_the_start(string token, string reason)
    {
        using var folder = new TemporaryFolder();

        var run = await CommandRun.OfAsync(
            "serve",
            "--port",
            "0",
            "--data",
            folder.Path,
            "--password",
            Token,
            "--admin-token",
            token
        );

        Assert.Equal((1, true), (run.ExitCode, run.Error.Contains(reason)));
    }

    private static async Task<HttpStatusCode> CallAsync(
        TestServer server,
        string route,
        string? token,
        string body = """{"target":"ann","text":"hi"}"""
    )
    {
        using var http = new HttpClient { BaseAddress = server.Http };
        using var request = new HttpRequestMessage(new HttpMethod(route.Split(' ')[0]), $"/admin/{route.Split(' ')[1]}")
        {
            Content = new StringContent(body),
        };
        if (token is not null)
        {
            request.Headers.TryAddWithoutValidation("Authorization", $"Bearer {token}");
        }

        return (await http.SendAsync(request)).StatusCode;
    }
}
