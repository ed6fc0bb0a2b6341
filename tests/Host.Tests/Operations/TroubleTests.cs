using System.Net;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Sqlite;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Operations;

/// <summary>
/// The server's own trouble never runs a player's clock, and always shows. These tests stand in for the watchdog.
/// </summary>
public sealed class TroubleTests
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    [Fact]
    public async Task Deadlines_rest_while_a_commit_hangs_and_then_start_afresh()
    {
        await using var server = await TestServer.StartAsync();
        var journal = server.Services.GetRequiredService<Journal>();
        using var ann = await SitAsync(server);
        using var database = SqliteSchema.Connect(
            Path.Combine(server.DataPath, DataFolder.DatabaseName),
            SqliteOpenMode.ReadWrite
        );

        database.Scalar("BEGIN IMMEDIATE");
        journal.Append([new StoreWrite.DropSession("nobody")], []);
        await EventuallyAsync(() =>
        {
            server.Clock.Advance(Second);
            journal.CheckProgress();
            return journal.Troubles.RestsDeadlines;
        });
        server.Clock.Advance(TimeSpan.FromHours(2));
        Assert.Equal(
            (HttpStatusCode.ServiceUnavailable, "error unavailable commits are late; deadlines rest\n"),
            await HealthAsync(server)
        );

        database.Scalar("ROLLBACK");
        await EventuallyAsync(() => !journal.Troubles.RestsDeadlines);

        Assert.Equal((HttpStatusCode.OK, "ok\n"), await HealthAsync(server));
        await CheckClockStartsAfreshAsync(server, ann);
        Assert.Contains("ERR Deadlines rest, because commits are late", server.Log);
    }

    [Fact]
    public async Task A_commit_that_hangs_for_long_gets_new_commands_refused()
    {
        await using var server = await TestServer.StartAsync();
        var journal = server.Services.GetRequiredService<Journal>();
        using var ann = await SitAsync(server);
        using var database = SqliteSchema.Connect(
            Path.Combine(server.DataPath, DataFolder.DatabaseName),
            SqliteOpenMode.ReadWrite
        );

        database.Scalar("BEGIN IMMEDIATE");
        journal.Append([new StoreWrite.DropSession("nobody")], []);
        await EventuallyAsync(() =>
        {
            server.Clock.Advance(Second * 10);
            journal.CheckProgress();
            return journal.IsFailing;
        });

        Assert.Contains("error unavailable", (await ann.AskAsync("roll d6"))[0]);
        database.Scalar("ROLLBACK");
    }

    [Fact]
    public async Task A_process_that_was_stopped_runs_nobodys_clock()
    {
        await using var server = await TestServer.StartAsync();
        var troubles = server.Services.GetRequiredService<Troubles>();
        using var ann = await SitAsync(server);

        troubles.Beat();
        await server.AdvanceAsync(TimeSpan.FromHours(2));
        troubles.Beat();

        await CheckClockStartsAfreshAsync(server, ann, troubles.Beat);
        Assert.Contains("stood still for 7200 s", server.Log);
    }

    [Fact]
    public async Task Another_nodes_trouble_shows_without_taking_this_one_out_of_service()
    {
        await using var server = await TestServer.StartAsync();
        var troubles = server.Services.GetRequiredService<Troubles>();
        using var ann = await SitAsync(server);

        troubles.Begin(Trouble.NodeIsOut, "it is silent");
        await server.AdvanceAsync(TimeSpan.FromHours(2));
        Assert.Equal(
            (HttpStatusCode.OK, "degraded: another node is out of order; deadlines rest\n"),
            await HealthAsync(server)
        );
        troubles.End(Trouble.NodeIsOut);

        await CheckClockStartsAfreshAsync(server, ann);
    }

    [Fact]
    public async Task What_happens_at_a_tray_during_a_trouble_makes_no_waiting_roll_void()
    {
        await using var server = await TestServer.StartAsync();
        var troubles = server.Services.GetRequiredService<Troubles>();
        using var ann = await server.ConnectAsync();
        using var bob = await server.ConnectAsync();
        await bob.AskAsync("new tray game=t", "join request trust");
        await ann.AskAsync("G t | P join request check", "roll d6");

        troubles.Begin(Trouble.NodeIsOut, "it is silent");
        await server.AdvanceAsync(TimeSpan.FromMinutes(5));
        await bob.HangUpAsync();
        troubles.End(Trouble.NodeIsOut);

        Assert.DoesNotContain(await ann.AskAsync(), line => line.Contains("P void"));
        await server.AdvanceAsync(TimeSpan.FromSeconds(30));
        await ann.ReadUntilAsync("P void");
    }

    [Fact]
    public async Task Health_can_be_asked_with_HEAD()
    {
        await using var server = await TestServer.StartAsync("password=pw");
        using var http = new HttpClient { BaseAddress = server.Http };
        using var request = new HttpRequestMessage(HttpMethod.Head, "/healthz");

        Assert.Equal(HttpStatusCode.OK, (await http.SendAsync(request)).StatusCode);
    }

    private static async Task<RawClient> SitAsync(TestServer server)
    {
        var ann = await server.ConnectAsync();
        await ann.AskAsync("new rolls size=1 hold=3600", "join request trust");
        return ann;
    }

    /// <summary>The table is still open, and its hour does run out in the end.</summary>
    private static async Task CheckClockStartsAfreshAsync(TestServer server, RawClient ann, Action? eachSecond = null)
    {
        Assert.Contains(await ann.AskAsync("roll d6"), line => line.Contains("P rolled"));
        for (int second = 0; second < 3602; second++)
        {
            server.Clock.Advance(Second);
            eachSecond?.Invoke();
        }

        await ann.ReadUntilAsync("finish fair");
    }

    // The journal's thread gives no sign of where it is, so these tests look until it is there.
    private static Task EventuallyAsync(Func<bool> isSo) =>
        Task.Run(async () =>
        {
            for (int tries = 0; !isSo(); tries++)
            {
                Assert.True(tries < 3000);
                await Task.Delay(20);
            }
        });

    private static async Task<(HttpStatusCode, string)> HealthAsync(TestServer server)
    {
        using var http = new HttpClient { BaseAddress = server.Http };
        using var response = await http.GetAsync("/healthz");
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }
}
