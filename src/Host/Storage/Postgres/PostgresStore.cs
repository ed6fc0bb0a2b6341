using Fairdice.Engine.Tables;
using Npgsql;
using static Fairdice.Host.Storage.Postgres.PostgresDatabase;

namespace Fairdice.Host.Storage.Postgres;

/// <summary>
/// The store for <c>--database</c>. Several nodes can share it, since each append is conditional on its position.
/// </summary>
internal sealed class PostgresStore(PostgresDatabase database) : IStore
{
    public PostgresDatabase Database => database;

    public StoredTables Tables { get; } = new PostgresTables(database);

    public IStoredSessions Sessions { get; } = new PostgresSessions(database);

    public long? FreeBytes => null;

    public void Commit(IReadOnlyList<StoreWrite> writes)
    {
        using var batch = database.Claim.Hold().CreateBatch();
        PostgresCommit.Run(batch, writes);
    }

    public byte[]? FindSigningKey() =>
        database.Query(Blob, "SELECT private_key FROM fairdice.signing_key").FirstOrDefault();

    public byte[] LoadSigningKey(byte[] fresh) =>
        database.Query(
            Blob,
            """
            INSERT INTO fairdice.signing_key (private_key) VALUES ($1)
            ON CONFLICT (only_row) DO UPDATE SET only_row = true RETURNING private_key
            """,
            fresh
        )[0];

    public static StoredSession ReadSession(NpgsqlDataReader row) =>
        new(
            row.GetString(0),
            row.GetString(1),
            row.IsDBNull(2) ? null : row.GetString(2),
            DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(3))
        );

    public byte[]? FindReceipt(string id) =>
        database.Query(Blob, "SELECT file FROM fairdice.receipts WHERE id = $1", Searchable(id)).FirstOrDefault();

    public string? FindLatestReceiptId(string game) =>
        database
            .Query(
                row => row.GetString(0),
                "SELECT id FROM fairdice.receipts WHERE game_key = $1 ORDER BY seq DESC LIMIT 1",
                KeyOf(game)
            )
            .FirstOrDefault();

    public string? FindReadableReceiptId(string game, StoredSession? asker) =>
        database
            .Query(
                row => row.GetString(0),
                """
                SELECT id FROM fairdice.receipts
                WHERE game_key = $1 AND (listed OR (closed_ms >= $2 AND $3 = ANY (string_to_array(people, ' '))))
                ORDER BY seq DESC LIMIT 1
                """,
                KeyOf(game),
                asker?.Since.ToUnixTimeMilliseconds() ?? long.MaxValue,
                KeyOf(asker?.Name ?? "")
            )
            .FirstOrDefault();

    public int? ReceiptLength(string id) =>
        database
            .Query(
                row => (int?)row.GetInt32(0),
                "SELECT octet_length(file) FROM fairdice.receipts WHERE id = $1",
                Searchable(id)
            )
            .FirstOrDefault();

    public byte[] ReadReceipt(string id, int offset, int count) =>
        database
            .Query(Blob, "SELECT substr(file, $2, $3) FROM fairdice.receipts WHERE id = $1", id, offset + 1, count)
            .FirstOrDefault()
        ?? [];

    public bool HasReceiptsBefore(DateTimeOffset closed) =>
        database
            .Query(
                _ => true,
                "SELECT 1 FROM fairdice.receipts WHERE closed_ms < $1 LIMIT 1",
                closed.ToUnixTimeMilliseconds()
            )
            .Count > 0;

    public IReadOnlyList<LedgerEntry> ReadLedger(string id, long from, int most) =>
        database.Query(
            row => new LedgerEntry(row.GetInt64(0), TextOf(row, 1)),
            "SELECT number, entry FROM fairdice.ledger WHERE id = $1 AND number >= $2 ORDER BY number LIMIT $3",
            Searchable(id),
            from,
            most
        );

    public long LedgerLength(string id) =>
        database.Query(
            row => row.GetInt64(0),
            "SELECT coalesce(max(number), 0) FROM fairdice.ledger WHERE id = $1",
            Searchable(id)
        )[0];

    public string? FindDocument(string kind, string reference) =>
        database
            .Query(
                row => TextOf(row, 0),
                "SELECT body FROM fairdice.documents WHERE kind = $1 AND (key = $2 OR alias = $2) ORDER BY seq LIMIT 1",
                kind,
                Searchable(reference)
            )
            .FirstOrDefault();

    public IReadOnlyList<DocumentInfo> ListDocuments(string kind, string afterKey, int most) =>
        database.Query(
            row => new DocumentInfo(kind, row.GetString(0), row.GetString(1), TextOf(row, 2), row.GetInt32(3)),
            """
            SELECT key, alias, summary, bytes FROM fairdice.documents
            WHERE kind = $1 AND key > $2 ORDER BY key LIMIT $3
            """,
            kind,
            Searchable(afterKey),
            most
        );

    public long CountDocumentBytes(string kind) =>
        database.Query(
            row => row.GetInt64(0),
            "SELECT coalesce(sum(bytes), 0) FROM fairdice.documents WHERE kind = $1",
            kind
        )[0];

    public void Dispose() => database.Dispose();

    private static byte[] Blob(NpgsqlDataReader row) => row.GetFieldValue<byte[]>(0);

    // No key holds a NUL, and PostgreSQL refuses even to look for one.
    private static string Searchable(string text) => text.Replace('\0', ' ');
}
