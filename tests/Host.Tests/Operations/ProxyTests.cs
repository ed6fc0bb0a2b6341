using System.Net.WebSockets;
using Fairdice.Host.Operations;
using Fairdice.Host.Tests.WebSockets;

namespace Fairdice.Host.Tests.Operations;

public sealed class ProxyTests
{
    private const string Guarded = "/receipts/x?password=";

    [SkippableFact]
    public async Task Behind_nginx_a_guesser_is_throttled_alone_whoever_it_claims_to_be()
    {
        await using var server = await TestServer.StartAsync(
            "trusted-proxy=127.0.0.1 password=sesame max-guesses-per-address=2"
        );
        using var nginx = await Nginx.StartAsync(server);
        using var guesser = nginx.ClientAt(2);
        using var bystander = nginx.ClientAt(3);

        int[] statuses =
        [
            await StatusAsync(guesser, $"{Guarded}a", forwardedFor: "192.0.2.1"),
            await StatusAsync(guesser, $"{Guarded}b", forwardedFor: "127.0.0.3"),
            await StatusAsync(guesser, $"{Guarded}sesame", forwardedFor: "192.0.2.2"),
            await StatusAsync(bystander, $"{Guarded}sesame"),
        ];

        Assert.Equal([401, 401, 429, 404], statuses);
        Assert.Contains("GET /receipts/x", nginx.AccessLog);
        Assert.DoesNotContain("sesame", nginx.AccessLog);
    }

    [SkippableFact]
    public async Task Behind_nginx_each_client_has_its_own_connections_and_a_secure_cookie()
    {
        await using var server = await TestServer.StartAsync("trusted-proxy=127.0.0.1 max-connections-per-address=1");
        using var nginx = await Nginx.StartAsync(server);
        using var ann = nginx.ClientAt(2);
        using var bob = nginx.ClientAt(3);
        using var annsSocket = await OpenAsync(ann);
        using var bobsSocket = await OpenAsync(bob);

        Assert.EndsWith("; Secure", annsSocket.HttpResponseHeaders!["Set-Cookie"].Single());
        int status = await StatusAsync(ann, "/healthz");
        Assert.Equal(503, status);
        await annsSocket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, default).InTime();
        await Eventually.HoldsAsync(() => status == 200, async () => status = await StatusAsync(ann, "/healthz"));

        async Task<ClientWebSocket> OpenAsync(HttpClient client)
        {
            var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
            await socket.ConnectAsync(new Uri($"wss://{nginx.Address}/g/r"), client, default).InTime();
            return socket;
        }
    }

    [SkippableFact]
    public async Task Behind_nginx_a_game_is_played_and_its_receipt_verified()
    {
        await using var server = await TestServer.StartAsync("trusted-proxy=localhost");
        using var nginx = await Nginx.StartAsync(server);
        string[] trust = ["--trust", nginx.CertificatePath];

        var played = await CommandRun.OfAsync([
            "bot",
            "rolls",
            "size=1",
            "--server",
            $"wss://{nginx.Address}/ws",
            .. trust,
        ]);

        string url = $"https://{nginx.Address}/receipts/{played.Out.Split("receipt ")[1][..32]}";
        Assert.Equal(0, (await CommandRun.OfAsync(["verify", url, .. trust])).ExitCode);
    }

    [Theory]
    [InlineData("127.0.0.1", "192.0.2.1", "192.0.2.1", 429)]
    [InlineData("127.0.0.1", "192.0.2.1", "192.0.2.2", 404)]
    [InlineData("127.0.0.1", "2001:db8::1", "[2001:db8::2]:4711", 429)]
    [InlineData("127.0.0.1", "192.0.2.1, 10.0.0.5", "192.0.2.2, 10.0.0.5", 429)]
    [InlineData("127.0.0.1,10.0.0.0/8", "192.0.2.1, 10.0.0.5", "192.0.2.2, 10.0.0.5", 404)]
    [InlineData("10.0.0.0/8", "192.0.2.1", "192.0.2.2", 429)]
    public async Task The_client_is_the_last_address_that_is_no_trusted_proxy(
        string trusted,
        string guesser,
        string next,
        int status
    )
    {
        await using var server = await TestServer.StartAsync(
            $"trusted-proxy={trusted} password=pw max-guesses-per-address=1"
        );
        using var proxy = new HttpClient { BaseAddress = server.Http };
        await StatusAsync(proxy, $"{Guarded}no", guesser);

        Assert.Equal(status, await StatusAsync(proxy, $"{Guarded}pw", next));
    }

    [Fact]
    public async Task A_proxy_on_loopback_does_not_spare_its_clients_the_default_limits()
    {
        await using var server = await TestServer.StartAsync("trusted-proxy=127.0.0.1 password=pw");
        using var proxy = new HttpClient { BaseAddress = server.Http };
        for (int guess = 0; guess < 30; guess++)
        {
            Assert.Equal(401, await StatusAsync(proxy, $"{Guarded}no", "192.0.2.1"));
        }

        Assert.Equal(429, await StatusAsync(proxy, $"{Guarded}pw", "192.0.2.1"));
    }

    [Fact]
    public async Task A_local_proxy_that_nobody_has_named_is_warned_of_once()
    {
        await using var server = await TestServer.StartAsync();
        using var proxy = new HttpClient { BaseAddress = server.Http };
        await StatusAsync(proxy, "/healthz");
        Assert.DoesNotContain("proxy", server.Log);

        await StatusAsync(proxy, "/healthz", "192.0.2.1");
        await StatusAsync(proxy, "/healthz", "192.0.2.2");

        Assert.Equal(2, server.Log.Split("start with --trusted-proxy").Length);
    }

    [Theory]
    [InlineData("proxy.example.org")]
    [InlineData("10.1")]
    [InlineData("127.0.0.1:8080")]
    [InlineData("10.0.0.0/33")]
    [InlineData("0.0.0.0/0")]
    public async Task What_is_no_proxys_address_stops_the_server_from_starting(string proxy)
    {
        var refusal = await Assert.ThrowsAsync<PlainException>(() => TestServer.StartAsync($"trusted-proxy={proxy}"));

        Assert.StartsWith("--trusted-proxy must be ", refusal.Message);
    }

    private static async Task<int> StatusAsync(HttpClient client, string path, string? forwardedFor = null)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        if (forwardedFor is not null)
        {
            request.Headers.Add("X-Forwarded-For", forwardedFor);
        }

        using var response = await client.SendAsync(request).InTime();
        return (int)response.StatusCode;
    }
}
