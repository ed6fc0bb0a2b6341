using System.Net;
using Fairdice.Host.Operations.Access;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Operations;

public sealed class LimitTests
{
    [Theory]
    [InlineData("max-connections=2", "the server has as many")]
    [InlineData("max-connections-per-address=2", "your address has too many")]
    public async Task A_connection_over_the_limit_is_refused_until_another_ends(string flag, string reason)
    {
        await using var server = await TestServer.StartAsync(flag);
        using var first = await server.ConnectAsync();
        using var second = await server.ConnectAsync();
        await Task.WhenAll(first.AskAsync(), second.AskAsync());

        using var third = await server.ConnectAsync();
        using var http = new HttpClient { BaseAddress = server.Http };
        Assert.StartsWith($"error limit {reason}", Assert.Single(await third.AskAsync()));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await http.GetAsync("/healthz")).StatusCode);

        await first.HangUpAsync();
        using var fourth = await server.ConnectAsync();
        Assert.StartsWith("hello", await fourth.ReadAsync());
    }

    [Fact]
    public async Task Loopback_is_spared_the_limits_by_address_unless_they_are_set()
    {
        await using var server = await TestServer.StartAsync();
        var gate = server.Services.GetRequiredService<Gate>();
        int Admitted(Func<int, string> address) =>
            Enumerable.Range(0, 300).Count(index => gate.Enter(IPAddress.Parse(address(index))).Ok);

        Assert.Equal(
            (300, 256, 256),
            (Admitted(_ => "127.0.0.1"), Admitted(_ => "192.0.2.1"), Admitted(index => $"2001:db8::{index}"))
        );
    }

    [Fact]
    public async Task Tables_sessions_and_names_have_limits() =>
        await Verify(
            await Scenario.RunAsync(
                """
                ann> new rolls game=a
                ann> new rolls game=b
                ann> new rolls game=c
                ben> new rolls game=c
                ben> new rolls game=d
                ann> join c
                ann> G a | P closing
                ann> join c
                cat> login cat
                cat> login cat secret
                """,
                "max-tables=3 max-tables-per-session=2 max-sessions=2 max-reserved-names=0"
            )
        );

    [Fact]
    public async Task A_fast_sender_is_slowed_and_never_refused()
    {
        var clock = new Microsoft.Extensions.Time.Testing.FakeTimeProvider();
        var pace = new Pace(perSecond: 10, clock);
        Assert.All(Enumerable.Range(0, 10), _ => Assert.True(pace.WaitAsync().AsTask().IsCompleted));

        var eleventh = pace.WaitAsync().AsTask();
        clock.Advance(TimeSpan.FromMilliseconds(99));
        Assert.False(eleventh.IsCompleted);
        clock.Advance(TimeSpan.FromMilliseconds(1));
        await eleventh.InTime();
    }

    [Fact]
    public async Task A_connection_that_never_speaks_is_closed()
    {
        await using var server = await TestServer.StartAsync("handshake-seconds=5");
        using var client = await server.ConnectAsync();
        await client.ReadUntilAsync("help");
        await server.AdvanceAsync(TimeSpan.FromSeconds(5));
        Assert.Equal(["error limit a first line did not come within 5 seconds"], await client.ReadToEndAsync());
    }

    [Theory]
    [InlineData("", HttpStatusCode.OK)]
    [InlineData("receipt-days=2", HttpStatusCode.OK)]
    [InlineData("receipt-days=1", HttpStatusCode.NotFound)]
    public async Task A_receipt_outlives_its_table_for_as_long_as_the_operator_says(
        string flag,
        HttpStatusCode expected
    )
    {
        await using var server = await TestServer.StartAsync(flag);
        using var client = await server.ConnectAsync();
        string id = (await client.AskAsync("play dice")).First(line => line.Contains("receipt id"))[^32..];
        await server.RestartAsync(TimeSpan.FromHours(25));
        await server.AdvanceAsync(TimeSpan.FromMinutes(11));

        using var http = new HttpClient { BaseAddress = server.Http };
        Assert.Equal(expected, (await http.GetAsync($"/receipts/{id}")).StatusCode);
        Assert.Empty(server.Services.GetRequiredService<Storage.IStore>().Tables.All());
    }
}
