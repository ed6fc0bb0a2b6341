using Fairdice.Protocol;
using Microsoft.Data.Sqlite;
using static Fairdice.Host.Storage.StoredTables;

namespace Fairdice.Host.Storage.Sqlite;

/// <summary>
/// The one connection that writes. New entries go to the end of <c>journal</c>, which has no index, so that a commit
/// for many tables touches one page and not one for each. Now and then they are moved together to
/// <c>filed_journal</c>, which has one.
/// </summary>
internal sealed class SqliteWriter : IDisposable
{
    // Reading one table means looking through all unfiled entries. This keeps them to 4,000.
    private const int FileAfterBytes = 1024 * 1024;
    private const int EntryOverheadBytes = 256;

    // Each trim looks through them too, and a sweep sends a great many trays to sleep at once.
    private const int MostTrimsUnfiled = 8;

    private readonly SqliteStatements _sql;
    private readonly SqliteAppender _appender;
    private long _unfiledBytes;

    public SqliteWriter(SqliteConnection connection)
    {
        _sql = new SqliteStatements(connection);
        _appender = new SqliteAppender(connection);
        _unfiledBytes = (long)connection.Scalar("SELECT count(*) FROM journal")! * EntryOverheadBytes;
    }

    public void Commit(IReadOnlyList<StoreWrite> writes)
    {
        try
        {
            _sql.Run("BEGIN IMMEDIATE");
            if (writes.Count(write => write is StoreWrite.TrimJournal) > MostTrimsUnfiled)
            {
                _sql.Run(SqliteSchema.FileJournal);
                _unfiledBytes = 0;
            }

            foreach (var write in writes)
            {
                Write(write);
            }

            bool files = _unfiledBytes >= FileAfterBytes;
            if (files)
            {
                _sql.Run(SqliteSchema.FileJournal);
            }

            _sql.Run("COMMIT");
            _unfiledBytes = files ? 0 : _unfiledBytes;
        }
        finally
        {
            // After a full disk SQLite may or may not have rolled back by itself.
            if (_sql.IsInTransaction)
            {
                _sql.Run("ROLLBACK");
            }
        }
    }

    public void Dispose()
    {
        _appender.Dispose();
        _sql.Dispose();
    }

    private void Write(StoreWrite write)
    {
        switch (write)
        {
            case StoreWrite.Append append:
                _appender.Append(append);
                _unfiledBytes += append.Entry.Length + EntryOverheadBytes;
                break;
            case StoreWrite.Mark mark:
                Mark(mark.Card, mark.Listing);
                break;
            case StoreWrite.Enrol seat:
                _sql.Run(
                    "INSERT OR IGNORE INTO seats (name_key, table_id) VALUES ($1, $2)",
                    NameKey(seat.Name),
                    seat.Table
                );
                break;
            case StoreWrite.Unseat seat:
                _sql.Run("DELETE FROM seats WHERE name_key = $1 AND table_id = $2", NameKey(seat.Name), seat.Table);
                break;
            case StoreWrite.SavePage { Page: var page } save:
                _sql.Run(
                    "INSERT OR IGNORE INTO pages VALUES ($1, $2, $3, $4, $5)",
                    save.Table,
                    (int)page.Kind,
                    page.End,
                    page.Count,
                    page.Text
                );
                break;
            case StoreWrite.PutLedger { Entry: var entry } put:
                _sql.Run(
                    "INSERT INTO ledger VALUES ($1, $2, $3) ON CONFLICT DO UPDATE SET entry = $3",
                    put.Id,
                    entry.Number,
                    entry.Text
                );
                break;
            case StoreWrite.TrimJournal trim:
                Trim(trim);
                break;
            case StoreWrite.DropJournals drop:
                Drop(drop.Tables);
                break;
            case StoreWrite.SaveReceipt save:
                Save(save.Receipt);
                break;
            case StoreWrite.DropReceipts drop:
                DropReceipts(drop.ClosedBefore.ToUnixTimeMilliseconds());
                break;
            case StoreWrite.SaveSession save:
                Save(save.Session);
                break;
            case StoreWrite.TouchSession touch:
                _sql.Run(
                    "UPDATE sessions SET used_ms = $2 WHERE name = $1",
                    touch.Name,
                    touch.Time.ToUnixTimeMilliseconds()
                );
                break;
            case StoreWrite.DropSession drop:
                _sql.Run(
                    "DELETE FROM sessions WHERE name = $1 AND NOT EXISTS (SELECT 1 FROM seats WHERE name_key = lower($1))",
                    drop.Name
                );
                break;
            case StoreWrite.DropDocument drop:
                _sql.Run("DELETE FROM documents WHERE kind = $1 AND $2 IN (key, alias)", drop.Kind, drop.Reference);
                break;
            case StoreWrite.SaveDocument save:
                Save(save.Info, save.Text);
                break;
            default:
                throw new ArgumentException($"{write.GetType().Name} is not a known write.", nameof(write));
        }
    }

    private void Mark(TableCard card, TableListing? listing) =>
        _sql.Run(
            """
            INSERT INTO tables (table_id, game_key, run, due_ms, closed, watchful, bytes, rules, takes_players, listing,
                work_ms)
            VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11)
            ON CONFLICT (table_id) DO UPDATE SET run = $3, due_ms = $4, closed = $5, watchful = $6, bytes = $7,
                rules = $8, takes_players = $9, listing = $10, work_ms = $11
            """,
            card.Id,
            GameKey(card.Game),
            card.Run,
            card.Due?.ToUnixTimeMilliseconds(),
            card.IsClosed,
            card.IsWatchful,
            card.Bytes,
            listing?.Terms["rules"],
            listing?.IsOpen == true,
            listing?.ToString(),
            (long)card.Work.TotalMilliseconds
        );

    private void Trim(StoreWrite.TrimJournal trim)
    {
        const string Which = "WHERE table_id = $1 AND position >= $2 AND position < $3";
        _sql.Run($"DELETE FROM journal {Which}", trim.Table, trim.From, trim.Before);
        _sql.Run($"DELETE FROM filed_journal {Which}", trim.Table, trim.From, trim.Before);
    }

    private void Drop(IReadOnlyList<long> tables)
    {
        string ids = $"[{string.Join(',', tables.Select(Decimals.Write))}]";
        foreach (string place in (string[])["journal", "filed_journal", "pages", "seats", "tables"])
        {
            _sql.Run($"DELETE FROM {place} WHERE table_id IN (SELECT value FROM json_each($1))", ids);
        }
    }

    private void Save(StoredReceipt receipt) =>
        _sql.Run(
            "INSERT OR IGNORE INTO receipts (id, game, closed_ms, listed, people, file) VALUES ($1, $2, $3, $4, $5, $6)",
            receipt.Id,
            receipt.Game,
            receipt.Closed.ToUnixTimeMilliseconds(),
            receipt.IsListed,
            receipt.People,
            receipt.File
        );

    // A receipt stays until its ledger has gone, since nothing else leads to that.
    private void DropReceipts(long closedBefore)
    {
        const string Oldest = "SELECT id FROM receipts WHERE closed_ms < $1 ORDER BY closed_ms LIMIT $2";
        _sql.Run(
            $"DELETE FROM ledger WHERE rowid IN (SELECT rowid FROM ledger WHERE id IN ({Oldest}) LIMIT $3)",
            closedBefore,
            StoreWrite.DropReceipts.MostReceipts,
            StoreWrite.DropReceipts.MostLedgerEntries
        );
        _sql.Run(
            $"DELETE FROM receipts WHERE id IN ({Oldest}) AND NOT EXISTS (SELECT 1 FROM ledger WHERE id = receipts.id)",
            closedBefore,
            StoreWrite.DropReceipts.MostReceipts
        );
    }

    private void Save(StoredSession session) =>
        _sql.Run(
            "INSERT OR REPLACE INTO sessions VALUES ($1, $2, $3, $4, $4)",
            session.Name,
            session.KeyHash,
            session.SecretHash,
            session.Since.ToUnixTimeMilliseconds()
        );

    private void Save(DocumentInfo info, string text) =>
        _sql.Run(
            "INSERT OR IGNORE INTO documents (kind, key, alias, summary, bytes, text) VALUES ($1, $2, $3, $4, $5, $6)",
            info.Kind,
            info.Key,
            info.Alias,
            info.Summary,
            info.Bytes,
            text
        );
}
