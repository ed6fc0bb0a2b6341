using Fairdice.Engine.Tables;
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
            ["b0, zoë \0 😀\n{}", "a0, a1", "A0"],
            new long[] { 9, -5, 7 }.Select(table => Journal(store, table))
        );
    }

    [SkippableFact]
    public void A_dropped_journal_goes_and_the_others_stay()
    {
        using var store = After(
            [Entry(1, "a", 0) with { Closes = true }, Entry(2, "a", 0)],
            [new StoreWrite.DropJournals([1]), new StoreWrite.DropJournals([]), Entry(2, "a", 1)]
        );
        Assert.Equal(("", "a0, a1"), (Journal(store, 1), Journal(store, 2)));
    }

    [SkippableFact]
    public void A_batch_that_fails_leaves_nothing_and_the_store_goes_on()
    {
        using var store = Open();
        Assert.ThrowsAny<Exception>(() =>
            store.Commit([Entry(1, "a", 0), new StoreWrite.SaveSession(new StoredSession("ann", null!, null, Noon))])
        );
        Assert.Equal("", Journal(store, 1));
        store.Commit([Entry(1, "a", 0)]);
        Assert.Equal("a0", Journal(store, 1));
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
            store.FindReadableReceiptId(
                "t1",
                name is null ? null : new StoredSession(name, "", null, Noon.AddHours(sinceHours))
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
        Assert.Equal(
            (kept, kept, null),
            (store.Sessions.Find("Ann"), store.Sessions.FindByKey("key2"), store.Sessions.FindByKey("key1"))
        );
        Assert.Equal((0, 1), store.Sessions.Count());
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

    [SkippableFact]
    public void A_long_journal_is_read_by_itself_and_trimmed_behind_a_checkpoint()
    {
        var entries = Enumerable
            .Range(0, 2500)
            .SelectMany(position => new[] { Entry(1, "a", position), Entry(2, "b", position) });
        using var store = After([
            .. entries.Chunk(700).Select(chunk => chunk.ToArray<StoreWrite>()),
            [new StoreWrite.TrimJournal(2, 2, 2498)],
        ]);

        Assert.Equal(Enumerable.Range(0, 2500), store.Tables.ReadJournal(1).Select(entry => entry.Position));
        Assert.Equal("b0, b1, b2498, b2499", Journal(store, 2));
    }

    [SkippableFact]
    public void Cards_say_what_is_open_due_listed_and_whose()
    {
        static StoreWrite.Mark Card(long id, string game, int dueHours, string? stage) =>
            new(
                new TableCard(id, game)
                {
                    Run = 1,
                    Due = Noon.AddHours(dueHours),
                    IsWatchful = id == 3,
                    IsClosed = id == 1,
                },
                stage is null
                    ? null
                    : new Protocol.TableListing(game, stage, 1, 2, "house", Protocol.Terms.Parse("rules=rolls"))
            );
        using var store = After([
            Entry(1, "b", 0) with
            {
                Closes = true,
            },
            Card(1, "b", 0, null),
            Entry(2, "B", 0),
            Card(2, "B", 2, "RAND"),
            Entry(3, "a", 0),
            Card(3, "a", 1, "GENR"),
            new StoreWrite.Enrol(3, "a", "Ann"),
            new StoreWrite.Enrol(1, "b", "ann"),
            new StoreWrite.Enrol(2, "b", "bob"),
            new StoreWrite.Unseat(2, "BOB"),
        ]);
        static string Ids(IEnumerable<TableCard> cards) => string.Concat(cards.Select(card => card.Id));
        var tables = store.Tables;

        Assert.Equal(
            ["2", "12", "31", "32", "2", "1", "3", "", "123"],
            new[]
            {
                [tables.FindLatest("b")!],
                tables.Named("b"),
                tables.Of("ANN"),
                tables.ByDeadline(),
                tables.Open("a", 9),
                tables.Closed(9),
                tables.Watchful(),
                tables.Unindexed(),
                tables.All(),
            }.Select(Ids)
        );
        Assert.Equal(
            (2, 1, 1, 0),
            (tables.CountOpen(), tables.CountClosed(), tables.CountOpenOf("ann", "b"), tables.CountOpenOf("ann", "A"))
        );
        Assert.Equal((true, false), (tables.HasSeat("ann"), tables.HasSeat("bob")));
        Assert.Equal(["a", "B"], tables.Listings(null, null, 9).Select(listing => listing.Game));
        Assert.Equal(
            tables.Lobbies("rolls", 9).Single().ToString(),
            tables.Listings("rolls", "A", 9).Single().ToString()
        );
        Assert.Empty(tables.Listings("dice", null, 9));
    }

    [SkippableFact]
    public void Pages_are_found_by_any_item_and_go_with_their_table()
    {
        ScrollPage[] pages =
        [
            new(ScrollKind.Lines, 0, 2, "a\nb"),
            new(ScrollKind.Lines, 2, 1, "\0"),
            new(ScrollKind.Moves, 0, 1, "m"),
        ];
        using var store = After([
            Entry(1, "a", 0),
            .. pages.Concat(pages).Select(page => new StoreWrite.SavePage(1, page)),
        ]);

        Assert.Equal(
            [pages[0], pages[0], pages[1], null],
            Enumerable.Range(0, 4).Select(index => store.Tables.FindPage(1, ScrollKind.Lines, index))
        );
        Assert.Equal(new() { [ScrollKind.Lines] = 3, [ScrollKind.Moves] = 1 }, store.Tables.CountPaged(1));
        store.Commit([new StoreWrite.DropJournals([1])]);
        Assert.Empty(store.Tables.CountPaged(1));
    }

    [SkippableFact]
    public void A_ledger_outlives_its_journal_and_goes_in_batches_with_its_receipt()
    {
        const int Length = StoreWrite.DropReceipts.MostLedgerEntries + 1;
        using var store = After(
            [
                Entry(1, "a", 0),
                .. Enumerable.Range(1, Length).Select(number => new StoreWrite.PutLedger("old", new(number, "first"))),
            ],
            [
                new StoreWrite.PutLedger("old", new(3, "zoë \0")),
                new StoreWrite.PutLedger("open", new(1, "kept")),
                Receipt("old", -9, true),
                new StoreWrite.DropJournals([1]),
            ]
        );
        Assert.Equal([new(2, "first"), new LedgerEntry(3, "zoë \0")], store.ReadLedger("old", 2, 2));
        Assert.Equal((Length, 0), (store.LedgerLength("old"), store.LedgerLength("none")));

        int commits = 0;
        for (; store.HasReceiptsBefore(Noon) && commits < 9; commits++)
        {
            store.Commit([new StoreWrite.DropReceipts(Noon)]);
        }

        Assert.InRange(commits, 2, 3);
        Assert.Equal((0, 1), (store.LedgerLength("old"), store.LedgerLength("open")));
    }

    [SkippableFact]
    public void A_receipt_is_read_a_stretch_at_a_time()
    {
        using var store = After([Receipt("abcdef", 0, true)]);

        Assert.Equal((6, null), (store.ReceiptLength("abcdef"), store.ReceiptLength("none")));
        Assert.Equal(
            ["abcd", "ef", ""],
            new[] { 0, 4, 8 }.Select(offset => Text(store.ReadReceipt("abcdef", offset, 4)))
        );
    }

    private protected static string Journal(IStore store, long table) =>
        string.Join(", ", store.Tables.ReadJournal(table).Select(entry => entry.Text));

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
        Assert.Equal(("t10, t11, t12", "", "t20"), (Journal(store, 1), Journal(store, 2), Journal(store, 3)));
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
