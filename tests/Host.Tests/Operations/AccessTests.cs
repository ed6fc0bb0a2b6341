using System.Net;
using Fairdice.ClientLib;

namespace Fairdice.Host.Tests.Operations;

public sealed class AccessTests
{
    [Fact]
    public async Task The_password_comes_first_and_five_wrong_ones_end_the_connection() =>
        await Verify(
            await Scenario.RunAsync(
                """
                ann> list
                ann> G t1 | P opening
                ann> password wrong
                ann> password pw
                ann> list
                eve> password 1
                eve> password 2
                eve> password 3
                eve> password 4
                eve> password 5
                ben> help names
                @ wait 120
                """,
                "password=pw"
            )
        );

    [Fact]
    public async Task An_address_that_guesses_too_often_waits_a_minute() =>
        await Verify(
            await Scenario.RunAsync(
                """
                eve> password 1
                eve2> password 2
                eve3> password pw
                @ wait 60
                eve3> password pw
                """,
                "password=pw max-guesses-per-address=2"
            )
        );

    [Theory]
    [InlineData("/healthz", null, HttpStatusCode.OK)]
    [InlineData("/metrics", null, HttpStatusCode.Unauthorized)]
    [InlineData("/metrics", "Bearer no", HttpStatusCode.Unauthorized)]
    [InlineData("/metrics", "Basic !", HttpStatusCode.Unauthorized)]
    [InlineData("/metrics", "Bearer pw", HttpStatusCode.OK)]
    [InlineData("/metrics", "Basic eDpwdw==", HttpStatusCode.OK)]
    [InlineData("/receipts/x", null, HttpStatusCode.Unauthorized)]
    [InlineData("/receipts/x?password=pw", null, HttpStatusCode.NotFound)]
    public async Task HTTP_needs_the_password_except_for_health(
        string path,
        string? authorization,
        HttpStatusCode expected
    )
    {
        await using var server = await TestServer.StartAsync("password=pw");
        using var http = new HttpClient { BaseAddress = server.Http };
        http.DefaultRequestHeaders.TryAddWithoutValidation("Authorization", authorization);
        Assert.Equal(expected, (await http.GetAsync(path)).StatusCode);
    }

    [Fact]
    public async Task TLS_covers_every_door_but_the_plain_ones_and_clients_check_the_certificate()
    {
        using var certificate = new TestCertificate();
        string flags = $"{certificate.Flags} password=pw";

        await using var server = await TestServer.StartAsync(flags);
        foreach (string address in (string[])[$"tls://{server.TextAddress}", $"wss://{server.AddressOf("http")}/ws"])
        {
            var played = await CommandRun.OfAsync(
                "bot",
                "rolls",
                "size=1",
                "--server",
                address,
                "--trust",
                certificate.Path,
                "--password",
                "pw"
            );
            string url = $"https://{server.AddressOf("http")}/receipts/{played.Out.Split("receipt ")[1][..32]}";
            Assert.Equal(
                0,
                (await CommandRun.OfAsync("verify", url, "--trust", certificate.Path, "--password", "pw")).ExitCode
            );
            await Assert.ThrowsAsync<FairdiceException>(() =>
                FairdiceClient.ConnectAsync(new ClientOptions { Server = address, Password = "pw" })
            );
        }

        await using var mixed = await TestServer.StartAsync($"{flags} plain=text");
        using var plain = await mixed.ConnectAsync();
        Assert.Equal("ok", (await plain.AskAsync("password pw"))[^1]);
    }

    [Fact]
    public async Task A_client_with_a_reserved_name_gets_it_back_by_its_secret_alone()
    {
        await using var server = await TestServer.StartAsync();
        var options = new ClientOptions
        {
            Server = server.TextAddress,
            Name = "alice",
            Secret = "open sesame",
        };
        await using var first = await FairdiceClient.ConnectAsync(options);
        var seat = await first.JoinAsync(await first.NewTableAsync("rolls"));

        Assert.Equal(
            "name-taken",
            (
                await Assert.ThrowsAsync<RefusedException>(() =>
                    FairdiceClient.ConnectAsync(options with { Secret = "guess" })
                )
            )
                .Refusal
                .Code
        );
        await using var second = await FairdiceClient.ConnectAsync(options);
        Assert.Contains(
            "taken over",
            (await Assert.ThrowsAsync<FairdiceException>(() => seat.WaitForResultAsync().InTime())).Message
        );
    }
}
