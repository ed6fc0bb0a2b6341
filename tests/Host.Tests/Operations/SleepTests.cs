using Fairdice.Engine;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Sqlite;
using Fairdice.Host.Tests.Cluster;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Operations;

/// <summary>Idle tables leave memory, and nobody can tell.</summary>
public sealed class SleepTests
{
    public static TheoryData<bool> OnPostgres => [false, true];

    [SkippableTheory]
    [MemberData(nameof(OnPostgres))]
    public async Task A_sleeping_table_is_listed_keeps_its_listeners_and_plays_on(bool onPostgres)
    {
        using var database = onPostgres ? new TestDatabase() : null;
        await using var server = await StartAsync(database);
        using var ann = await server.ConnectAsync();
        using var watcher = await server.ConnectAsync();
        await ann.AskAsync("play rolls game=t", "roll d6");
        await watcher.AskAsync("watch t");

        await IdleAsync(server);

        Assert.Contains(await watcher.AskAsync("list"), line => line.Contains("table t GENR"));
        Assert.Equal(
            (0, 0),
            (await MetricAsync(server, "tables_awake"), await MetricAsync(server, "tables_rebuilt_total"))
        );
        Assert.Contains(await ann.AskAsync("roll d6"), line => line.Contains("G t | P rolled 2 "));
        Assert.Contains(await watcher.AskAsync(), line => line.Contains("G t | P rolled 2 "));
    }

    [SkippableTheory]
    [MemberData(nameof(OnPostgres))]
    public async Task A_table_that_only_the_store_knows_holds_its_names_and_meets_its_deadline(bool onPostgres)
    {
        using var database = onPostgres ? new TestDatabase() : null;
        await using var server = await StartAsync(database);
        using var ann = await server.ConnectAsync();
        await ann.AskAsync("login ann", "play rolls game=t hold=1000", "roll d6");
        await ann.HangUpAsync();

        await IdleAsync(server);

        Assert.Equal(0, await MetricAsync(server, "tables_awake"));
        using var other = await server.ConnectAsync();
        Assert.StartsWith("error name-taken", (await other.AskAsync("login ann"))[^1]);
        await server.AdvanceAsync(TimeSpan.FromSeconds(849));
        Assert.Equal(1, await MetricAsync(server, "tables_open"));
        await server.AdvanceAsync(TimeSpan.FromSeconds(1));
        Assert.Equal(1, await MetricAsync(server, "tables_closed_total{verdict=\"fair\"}"));
    }

    [SkippableTheory]
    [MemberData(nameof(OnPostgres))]
    public async Task A_start_replays_no_sleeping_table_and_its_downtime_counts_against_nobody(bool onPostgres)
    {
        using var database = onPostgres ? new TestDatabase() : null;
        await using var server = await StartAsync(database);
        using (var ann = await server.ConnectAsync())
        {
            await ann.AskAsync("play rolls game=t hold=1000", "roll d6");
            await IdleAsync(server);
        }

        await server.RestartAsync(TimeSpan.FromSeconds(5000));

        Assert.Equal(
            (1, 0),
            (await MetricAsync(server, "tables_open"), await MetricAsync(server, "tables_rebuilt_total"))
        );
        await server.AdvanceAsync(TimeSpan.FromSeconds(999));
        Assert.Equal(1, await MetricAsync(server, "tables_open"));
        await server.AdvanceAsync(TimeSpan.FromSeconds(1));
        Assert.Equal(0, await MetricAsync(server, "tables_open"));
    }

    [SkippableTheory]
    [MemberData(nameof(OnPostgres))]
    public async Task A_long_table_replays_from_the_store_and_its_receipt_is_whole(bool onPostgres)
    {
        using var database = onPostgres ? new TestDatabase() : null;
        await using var server = await StartAsync(database);
        using var ann = await server.ConnectAsync();
        string key = await ann.LoginAsync("ann");
        await ann.AskAsync("new rolls game=t size=1");
        var heard = new List<string>();
        heard.AddRange(await ann.AskAsync("join request trust"));
        for (int round = 0; round < 8; round++)
        {
            heard.AddRange(
                await ann.AskAsync([
                    $"say {new string('é', 1900)}",
                    .. Enumerable.Repeat($"roll 3d6 {new string('x', 200)}", 100),
                ])
            );
        }

        await server.RestartAsync();
        using var again = await server.ConnectAsync();
        var replay = await again.AskAsync($"rejoin {key}");
        var ending = await again.AskAsync("closing");

        Assert.Equal(
            heard,
            replay
                .SkipWhile(line => !line.Contains("replay begin"))
                .Skip(1)
                .TakeWhile(line => !line.Contains("replay end"))
        );
        Assert.InRange(await MetricAsync(server, "budget_used_bytes"), 1, heard.Sum(line => line.Length));
        string id = ending.Single(line => line.Contains("receipt id"))[^32..];
        using var http = new HttpClient { BaseAddress = server.Http };
        byte[] file = await http.GetByteArrayAsync($"/receipts/{id}");
        var parts = (await again.AskAsync("receipt request")).Where(line => line.Contains("receipt part"));
        Assert.Equal(file, parts.SelectMany(line => Convert.FromBase64String(line.Split(' ')[^1])));
        var report = ReceiptVerifier.Verify(file);
        Assert.Equal((true, 800), (report.IsFair, report.Receipt.Draws!.Count));
    }

    [SkippableTheory]
    [MemberData(nameof(OnPostgres))]
    public async Task A_tray_keeps_a_short_journal_and_a_whole_ledger(bool onPostgres)
    {
        using var database = onPostgres ? new TestDatabase() : null;
        await using var server = await StartAsync(database);
        using var ann = await server.ConnectAsync();
        using var bob = await server.ConnectAsync();
        string key = await ann.LoginAsync("ann");
        string seed = (await ann.AskAsync("new tray game=t", "join request trust")).Single(line =>
            line.Contains("P seed ")
        );
        string id = Engine.Fairness.SharedText.IdOf(seed.Split("P seed ")[1].TrimEnd() + " ");
        await bob.AskAsync("login bob", "G t | P join request trust", "closing");
        for (int round = 0; round < 10; round++)
        {
            await ann.AskAsync([.. Enumerable.Repeat("roll d6", 40)]);
        }

        IStore Store() => server.Services.GetRequiredService<IStore>();
        int Entries() => Store().Tables.ReadJournal(Store().Tables.FindLatest("t")!.Id).Count();
        long length = Store().LedgerLength(id);
        Assert.InRange(length, 400, 410);
        Assert.InRange(Entries(), 3, 200);
        Assert.False(Store().Tables.HasSeat("bob"));

        await server.RestartAsync();
        await IdleAsync(server);
        Assert.Equal(3, Entries());
        using var again = await server.ConnectAsync();
        Assert.Contains(await again.AskAsync($"rejoin {key}", "roll d6"), line =>
            line.Contains($"P total {length + 1} ")
        );
        Assert.Equal(
            Enumerable.Range(1, (int)length + 1),
            Store().ReadLedger(id, 1, 999).Select(entry => (int)entry.Number)
        );
    }

    [Fact]
    public async Task A_table_that_cannot_read_its_past_refuses_to_close_and_loses_nothing()
    {
        await using var server = await TestServer.StartAsync();
        using var ann = await server.ConnectAsync();
        await ann.AskAsync(["play rolls game=t", .. Enumerable.Repeat("roll d6", 400)]);
        await IdleAsync(server);
        await ann.AskAsync("roll d6");
        using var database = Open(server);

        database.Scalar("ALTER TABLE pages RENAME TO hidden");
        Assert.StartsWith("G t | P error unavailable", Assert.Single(await ann.AskAsync("closing")));
        database.Scalar("ALTER TABLE hidden RENAME TO pages");

        Assert.Superset(
            new HashSet<string> { "G t | P result 401", "G t | P finish fair" },
            (await ann.AskAsync("closing")).ToHashSet()
        );
    }

    [Theory]
    [InlineData("UPDATE journal SET entry = 'junk'", "in no known form")]
    [InlineData("DELETE FROM journal", "has a gap")]
    public async Task A_damaged_journal_stops_its_own_table_alone(string damage, string cause)
    {
        await using var server = await TestServer.StartAsync();
        using var ann = await server.ConnectAsync();
        string key = await ann.LoginAsync("ann");
        await ann.AskAsync("play rolls game=bad", "play rolls game=good");
        using (var database = Open(server))
        {
            long id = server.Services.GetRequiredService<IStore>().Tables.FindLatest("bad")!.Id;
            database.Scalar($"{damage} WHERE position = 1 AND table_id = {id}");
        }

        await server.RestartAsync();
        using var again = await server.ConnectAsync();
        var lines = await again.AskAsync($"rejoin {key}", "G good | P roll d6");

        Assert.Contains(lines, line => line.Contains("G bad | P error unavailable this table's journal is damaged"));
        Assert.Contains(lines, line => line.Contains("G good | P rolled 1"));
        Assert.Contains(cause, server.Log);
    }

    internal static async Task<long> MetricAsync(TestServer server, string name)
    {
        using var http = new HttpClient { BaseAddress = server.Http };
        string[] lines = (await http.GetStringAsync("/metrics")).Split('\n');
        return long.Parse(
            lines.Single(line => line.StartsWith($"fairdice_{name} ", StringComparison.Ordinal)).Split(" ")[1],
            System.Globalization.CultureInfo.InvariantCulture
        );
    }

    /// <summary>Lets 150 seconds pass, which is enough for an idle table to sleep and to be forgotten.</summary>
    internal static async Task IdleAsync(TestServer server)
    {
        for (int sweep = 0; sweep < 5; sweep++)
        {
            await server.AdvanceAsync(TimeSpan.FromSeconds(30));
        }
    }

    private static Task<TestServer> StartAsync(TestDatabase? database) =>
        TestServer.StartAsync(database is null ? "" : $"database={database.Connection}");

    private static SqliteConnection Open(TestServer server) =>
        SqliteSchema.Connect(Path.Combine(server.DataPath, DataFolder.DatabaseName), SqliteOpenMode.ReadWrite);
}
