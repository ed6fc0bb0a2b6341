using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Fairdice.Host.Storage.Sqlite;
using Fairdice.Host.Tests.Cluster;

namespace Fairdice.Host.Tests.Operations;

/// <summary>What every store must do. Each check reads through a store that was opened afresh.</summary>
public abstract class StoreTests
{
    private static readonly DateTimeOffset Noon = new(2026, 1, 1, 12, 0, 0, TimeSpan.Zero);

    [SkippableFact]
    public void Journals_come_back_in_order_and_a_batch_may_be_committed_twice()
    {
        StoreWrite[] batch =
        [
            Entry(9, "b", 0),
            Entry(-5, "a", 0),
            Entry(9, "b", 1) with
            {
                Entry = "zoë \0 😀\n{}",
            },
            Entry(-5, "a", 1) with
            {
                Closes = true,
            },
            Entry(7, "A", 0),
        ];
        using var store = After(batch, batch);
        Assert.Equal(
            ["9: b0, zoë \0 😀\n{}", "-5: a0, a1", "7: A0"],
            store.LoadJournals().Select(journal => $"{journal.Table}: {string.Join(", ", journal.Entries)}")
        );
    }

    [SkippableFact]
    public void A_dropped_journal_goes_and_the_others_stay()
    {
        using var store = After(
            [Entry(1, "a", 0) with { Closes = true }, Entry(2, "a", 0)],
            [new StoreWrite.DropJournals([1]), new StoreWrite.DropJournals([]), Entry(2, "a", 1)]
        );
        Assert.Equal([(2L, 2)], store.LoadJournals().Select(journal => (journal.Table, journal.Entries.Count)));
    }

    [SkippableFact]
    public void A_batch_that_fails_leaves_nothing_and_the_store_goes_on()
    {
        using var store = Open();
        Assert.ThrowsAny<Exception>(() =>
            store.Commit([Entry(1, "a", 0), new StoreWrite.SaveSession(new StoredSession("ann", null!, null, Noon))])
        );
        Assert.Empty(store.LoadJournals());
        store.Commit([Entry(1, "a", 0)]);
        Assert.Single(store.LoadJournals());
    }

    [SkippableFact]
    public void A_receipt_is_found_by_its_ID_and_by_its_name_for_those_who_may()
    {
        using var store = After([
            Receipt("old", -9, true),
            Receipt("one", -1, true),
            Receipt("two", 0, false),
            Receipt("two", 0, false),
            new StoreWrite.DropReceipts(Noon.AddHours(-2)),
        ]);
        string? Latest(string? name, int sinceHours) =>
            Text(
                store.FindLatestReceipt(
                    "t1",
                    name is null ? null : new StoredSession(name, "", null, Noon.AddHours(sinceHours))
                )
            );

        Assert.Equal(
            ("two", null, "two"),
            (Text(store.FindReceipt("two")), store.FindReceipt("old"), store.FindLatestReceiptId("t1"))
        );
        Assert.Equal(
            ("two", "one", "one", "one"),
            (Latest("ANN", -1), Latest("an", -1), Latest("ann", 1), Latest(null, 0))
        );
    }

    [SkippableFact]
    public void Sessions_are_replaced_and_dropped_by_name_in_any_case()
    {
        var kept = new StoredSession("ANN", "key2", "secret", Noon);
        using var store = After([
            new StoreWrite.SaveSession(kept with { Name = "ann", KeyHash = "key1", SecretHash = null }),
            new StoreWrite.SaveSession(kept),
            new StoreWrite.SaveSession(kept with { Name = "bob" }),
            new StoreWrite.DropSession("BOB"),
        ]);
        Assert.Equal([kept], store.LoadSessions());
    }

    [SkippableFact]
    public void Documents_are_found_by_key_or_by_the_oldest_alias()
    {
        DocumentInfo[] infos =
        [
            new("grammar", "b", "same", "Bé", 3),
            new("grammar", "a", "same", "A", 4),
            new("other", "c", "c", "C", 5),
        ];
        using var store = After([.. infos.Select(info => new StoreWrite.SaveDocument(info, $"text\0{info.Key}"))]);

        Assert.Equal(
            ["text\0a", "text\0b", null],
            new[] { "a", "same", "c" }.Select(reference => store.FindDocument("grammar", reference))
        );
        Assert.Equal([infos[1], infos[0]], store.ListDocuments("grammar", "", 5));
        Assert.Equal([infos[0]], store.ListDocuments("grammar", "a", 5));
        Assert.Equal((7, 0), (store.CountDocumentBytes("grammar"), store.CountDocumentBytes("none")));
    }

    [SkippableFact]
    public void The_first_signing_key_is_kept_and_a_second_server_is_refused()
    {
        byte[] first = [.. Enumerable.Repeat((byte)7, 32)];
        using (var store = Open())
        {
            store.LoadSigningKey(first);
            Assert.Contains("Another fairdice server", Assert.Throws<PlainException>(Open).Message);
        }

        using var again = Open();
        Assert.Equal(first, again.LoadSigningKey(new byte[32]));
    }

    private protected static StoreWrite.Append Entry(long table, string game, int position) =>
        new(table, game, position, $"{game}{position}");

    private protected static StoreWrite.SaveReceipt Receipt(string id, int hours, bool isListed) =>
        new(
            new StoredReceipt(
                id,
                "T1",
                Noon.AddHours(hours),
                isListed,
                "Ann bob",
                System.Text.Encoding.UTF8.GetBytes(id)
            )
        );

    private protected abstract IStore Open();

    private static string? Text(byte[]? file) => file is null ? null : System.Text.Encoding.UTF8.GetString(file);

    private IStore After(params StoreWrite[][] batches)
    {
        using (var store = Open())
        {
            Array.ForEach(batches, store.Commit);
        }

        return Open();
    }
}

public sealed class SqliteStoreTests : StoreTests, IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    private protected override IStore Open() => new SqliteStore(DataFolder.Open(_folder.Path));
}

public sealed class PostgresStoreTests : StoreTests, IDisposable
{
    private TestDatabase? _database;

    [SkippableFact]
    public void Of_two_writers_at_one_position_only_the_first_goes_on()
    {
        using var store = Open();
        var (winner, loser, rival, other) = (new Lease(), new Lease(), new Lease(), new Lease());
        store.Commit([Entry(1, "t1", 0), Entry(1, "t1", 1) with { Lease = winner }]);

        store.Commit([
            Entry(1, "t1", 1) with
            {
                Entry = "lost",
                Lease = loser,
            },
            Entry(1, "t1", 2) with
            {
                Entry = "lost",
                Lease = loser,
            },
            Receipt("lost", 0, true) with
            {
                Lease = loser,
            },
            Entry(2, "T1", 0) with
            {
                Lease = rival,
            },
            Entry(3, "t2", 0) with
            {
                Lease = other,
            },
        ]);
        store.Commit([
            Entry(1, "t1", 2) with
            {
                Entry = "lost",
                Lease = loser,
            },
            Entry(1, "t1", 2) with
            {
                Lease = winner,
            },
        ]);

        Assert.Equal((false, true, true, false), (winner.IsLost, loser.IsLost, rival.IsLost, other.IsLost));
        Assert.Equal(["t10", "t11", "t12", "t20"], store.LoadJournals().SelectMany(journal => journal.Entries));
        Assert.Null(store.FindReceipt("lost"));
    }

    [SkippableFact]
    public void A_newer_database_is_refused()
    {
        Open().Dispose();
        _database!.Run("UPDATE fairdice.version SET version = 99");
        Assert.Contains("newer Fairdice", Assert.Throws<PlainException>(Open).Message);
    }

    public void Dispose() => _database?.Dispose();

    private protected override IStore Open() =>
        new PostgresStore(new PostgresDatabase((_database ??= new TestDatabase()).Connection, isShared: false));
}
