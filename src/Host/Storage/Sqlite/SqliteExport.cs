using Fairdice.Engine.Tables;
using Microsoft.Data.Sqlite;

namespace Fairdice.Host.Storage.Sqlite;

/// <summary>Everything but the tables, as the writes that would put it into another store.</summary>
internal static class SqliteExport
{
    /// <summary>Oldest first, a few at a time.</summary>
    public static IEnumerable<IReadOnlyList<StoreWrite>> Read(SqliteReaders readers) =>
        Pages(readers, "sessions", SqliteSessions.Columns, 1000, row => new StoreWrite.SaveSession(
                SqliteSessions.Read(row)
            ))
            .Concat(Pages(readers, "receipts", "id, game, closed_ms, listed, people, file", 200, ReadReceipt))
            .Concat(Pages(readers, "ledger", "id, number, entry", 1000, ReadLedgerEntry))
            .Concat(Pages(readers, "documents", "kind, key, alias, summary, bytes, text", 20, ReadDocument));

    private static StoreWrite ReadReceipt(SqliteDataReader row) =>
        new StoreWrite.SaveReceipt(
            new StoredReceipt(
                row.GetString(0),
                row.GetString(1),
                DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(2)),
                row.GetBoolean(3),
                row.GetString(4),
                row.GetFieldValue<byte[]>(5)
            )
        );

    private static StoreWrite ReadLedgerEntry(SqliteDataReader row) =>
        new StoreWrite.PutLedger(row.GetString(0), new LedgerEntry(row.GetInt64(1), row.GetString(2)));

    private static StoreWrite ReadDocument(SqliteDataReader row) =>
        new StoreWrite.SaveDocument(
            new DocumentInfo(row.GetString(0), row.GetString(1), row.GetString(2), row.GetString(3), row.GetInt32(4)),
            row.GetString(5)
        );

    private static IEnumerable<IReadOnlyList<StoreWrite>> Pages(
        SqliteReaders readers,
        string table,
        string columns,
        int rows,
        Func<SqliteDataReader, StoreWrite> read
    )
    {
        string sql = $"SELECT {columns}, rowid FROM {table} WHERE rowid > $1 ORDER BY rowid LIMIT $2";
        long after = 0;
        while (
            readers.Query(row => (Write: read(row), Row: row.GetInt64(row.FieldCount - 1)), sql, after, rows)
                is [.., var last] page
        )
        {
            yield return page.ConvertAll(row => row.Write);
            after = last.Row;
        }
    }
}
