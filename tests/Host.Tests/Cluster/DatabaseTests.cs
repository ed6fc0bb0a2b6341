using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Cluster;

/// <summary>One server on PostgreSQL, and what can befall its database.</summary>
public sealed class DatabaseTests
{
    [SkippableFact]
    public async Task An_idle_server_takes_its_lock_again_after_the_database_restarts()
    {
        using var database = new TestDatabase();
        await using var server = await TestServer.StartAsync($"database={database.Connection}");
        var journal = server.Services.GetRequiredService<Journal>();
        var recovered = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        journal.Troubles.Ended += () => recovered.TrySetResult();

        database.GoAway();
        while (!journal.IsFailing)
        {
            journal.Probe();
            await journal.SettleAsync().InTime();
        }

        database.ComeBack();
        await recovered.Task.InTime();

        Assert.Contains("Another fairdice server", Assert.Throws<PlainException>(() => Open(database)).Message);
        Assert.Contains("the store is failing", server.Log);
    }

    [SkippableFact]
    public void A_server_that_another_has_replaced_meanwhile_writes_nothing_more()
    {
        using var database = new TestDatabase();
        using var first = Open(database);
        database.GoAway();
        database.ComeBack();
        Assert.ThrowsAny<Exception>(() => first.Commit([]));

        Open(database).Dispose();

        Assert.Contains("another server has taken", Assert.Throws<IOException>(() => first.Commit([])).Message);
    }

    [SkippableFact]
    public void The_schema_is_not_upgraded_under_an_older_releases_nodes()
    {
        using var database = new TestDatabase();
        using var older = new PostgresDatabase(database.Connection, isShared: true);
        database.Run("UPDATE fairdice.version SET version = 1");

        var refusal = Assert.Throws<PlainException>(() => new PostgresDatabase(database.Connection, isShared: true));

        Assert.Contains("stop them all", refusal.Message);
    }

    [SkippableFact]
    public async Task A_receipt_that_cannot_be_read_is_a_503_without_a_stack_trace()
    {
        using var database = new TestDatabase();
        await using var server = await TestServer.StartAsync($"database={database.Connection}");
        using var http = new HttpClient { BaseAddress = server.Http };

        database.GoAway();
        using var response = await http.GetAsync($"/receipts/{new string('a', 32)}");
        database.ComeBack();

        Assert.Equal(503, (int)response.StatusCode);
        Assert.StartsWith("error unavailable", await response.Content.ReadAsStringAsync());
        Assert.DoesNotContain("   at ", server.Log);
    }

    [SkippableFact]
    public async Task A_second_migration_after_play_is_refused_and_the_folder_reuses_no_secret()
    {
        using var database = new TestDatabase();
        using var elsewhere = new TestDatabase();
        using var folder = new TemporaryFolder();
        string key = await OpenTableAsync($"data={folder.Path}");
        Task<CommandRun> MigrateAsync(TestDatabase to) =>
            CommandRun.OfAsync("migrate", "--data", folder.Path, "--database", to.Connection);

        Assert.Equal(0, (await MigrateAsync(database)).ExitCode);
        Assert.True(await GoesOnAsync($"database={database.Connection}", key));

        Assert.Contains("has already run on that database", (await MigrateAsync(database)).Error);
        Assert.Equal(0, (await MigrateAsync(elsewhere)).ExitCode);
        Assert.False(await GoesOnAsync($"database={elsewhere.Connection}", key));
        Assert.False(await GoesOnAsync($"data={folder.Path}", key));
        await using var reused = await TestServer.StartAsync($"data={folder.Path}");
        Assert.Contains("was migrated to PostgreSQL", reused.Log);
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_database_loaded_from_a_dump_ends_its_tables_unless_it_was_moved(bool isMoved)
    {
        using var original = new TestDatabase();
        using var copy = new TestDatabase();
        string key = await OpenTableAsync($"database={original.Connection}");
        await original.DumpIntoAsync(copy);
        if (isMoved)
        {
            Assert.Equal(0, (await CommandRun.OfAsync("restored", "--moved", "--database", copy.Connection)).ExitCode);
        }

        original.Run("VACUUM (FULL, FREEZE) fairdice.origin");

        Assert.Equal(isMoved, await GoesOnAsync($"database={copy.Connection}", key));
        Assert.True(await GoesOnAsync($"database={original.Connection}", key));
    }

    private static PostgresStore Open(TestDatabase database) =>
        new(new PostgresDatabase(database.Connection, isShared: false));

    private static Task<string> OpenTableAsync(string flags) => Operations.RestoreTests.OpenTableAsync(flags);

    private static Task<bool> GoesOnAsync(string flags, string key) => Operations.RestoreTests.GoesOnAsync(flags, key);
}
