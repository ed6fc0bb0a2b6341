using Fairdice.Engine.Tables;
using Fairdice.Host.Operations;
using Microsoft.Data.Sqlite;

namespace Fairdice.Host.Storage.Sqlite;

/// <summary>The default store: one SQLite file in the data folder.</summary>
internal sealed class SqliteStore : IStore
{
    private readonly DataFolder _folder;
    private readonly SqliteWriter _writer;
    private readonly SqliteReaders _reader;

    /// <summary>Takes over the folder, and releases it even if the database cannot be opened.</summary>
    public SqliteStore(DataFolder folder)
    {
        _folder = folder;
        try
        {
            _writer = new SqliteWriter(SqliteSchema.OpenForWriting(folder.DatabasePath));
        }
        catch (Exception problem)
        {
            folder.Dispose();
            throw problem as PlainException ?? DataFolder.Unwritable(folder.Path, problem);
        }

        _reader = new SqliteReaders(folder.DatabasePath);
        Tables = new SqliteTables(_reader);
        Sessions = new SqliteSessions(_reader);
    }

    public StoredTables Tables { get; }

    public IStoredSessions Sessions { get; }

    public long? FreeBytes => new DriveInfo(_folder.Path) is { IsReady: true } disk ? disk.AvailableFreeSpace : null;

    public void Commit(IReadOnlyList<StoreWrite> writes) => _writer.Commit(writes);

    public byte[] LoadSigningKey(byte[] fresh)
    {
        if (_folder.ReadSigningKey() is { } kept)
        {
            return kept;
        }

        _folder.WriteSigningKey(fresh);
        return fresh;
    }

    public byte[]? FindReceipt(string id) =>
        _reader.Query(Blob, "SELECT file FROM receipts WHERE id = $1", id).FirstOrDefault();

    public string? FindLatestReceiptId(string game) =>
        _reader
            .Query(row => row.GetString(0), "SELECT id FROM receipts WHERE game = $1 ORDER BY seq DESC LIMIT 1", game)
            .FirstOrDefault();

    public string? FindReadableReceiptId(string game, StoredSession? asker) =>
        _reader
            .Query(
                row => row.GetString(0),
                """
                SELECT id FROM receipts WHERE game = $1
                    AND (listed OR (closed_ms >= $2 AND instr(' ' || lower(people) || ' ', ' ' || lower($3) || ' ')))
                ORDER BY seq DESC LIMIT 1
                """,
                game,
                asker?.Since.ToUnixTimeMilliseconds(),
                asker?.Name
            )
            .FirstOrDefault();

    public int? ReceiptLength(string id) =>
        _reader
            .Query(row => (int?)row.GetInt32(0), "SELECT length(file) FROM receipts WHERE id = $1", id)
            .FirstOrDefault();

    public byte[] ReadReceipt(string id, int offset, int count) =>
        _reader.ReadBlob("receipts", "file", id, offset, count);

    public bool HasReceiptsBefore(DateTimeOffset closed) =>
        _reader
            .Query(_ => true, "SELECT 1 FROM receipts WHERE closed_ms < $1 LIMIT 1", closed.ToUnixTimeMilliseconds())
            .Count > 0;

    public IReadOnlyList<LedgerEntry> ReadLedger(string id, long from, int most) =>
        _reader.Query(
            row => new LedgerEntry(row.GetInt64(0), row.GetString(1)),
            "SELECT number, entry FROM ledger WHERE id = $1 AND number >= $2 ORDER BY number LIMIT $3",
            id,
            from,
            most
        );

    public long LedgerLength(string id) =>
        _reader.Query(row => row.GetInt64(0), "SELECT coalesce(max(number), 0) FROM ledger WHERE id = $1", id)[0];

    public string? FindDocument(string kind, string reference) =>
        _reader
            .Query(
                row => row.GetString(0),
                """
                SELECT text FROM documents WHERE seq = (SELECT min(seq) FROM (
                    SELECT seq FROM documents WHERE kind = $1 AND key = $2
                    UNION SELECT seq FROM documents WHERE kind = $1 AND alias = $2))
                """,
                kind,
                reference
            )
            .FirstOrDefault();

    public IReadOnlyList<DocumentInfo> ListDocuments(string kind, string afterKey, int most) =>
        _reader.Query(
            row => new DocumentInfo(kind, row.GetString(0), row.GetString(1), row.GetString(2), row.GetInt32(3)),
            "SELECT key, alias, summary, bytes FROM documents WHERE kind = $1 AND key > $2 ORDER BY key LIMIT $3",
            kind,
            afterKey,
            most
        );

    public long CountDocumentBytes(string kind) =>
        _reader.Query(row => row.GetInt64(0), "SELECT coalesce(sum(bytes), 0) FROM documents WHERE kind = $1", kind)[0];

    /// <inheritdoc cref="SqliteExport"/>
    public IEnumerable<IReadOnlyList<StoreWrite>> Export() => SqliteExport.Read(_reader);

    public void Dispose()
    {
        _reader.Dispose();
        _writer.Dispose();
        _folder.Dispose();
    }

    private static byte[] Blob(SqliteDataReader row) => row.GetFieldValue<byte[]>(0);
}
