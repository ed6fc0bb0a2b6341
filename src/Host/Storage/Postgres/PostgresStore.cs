using System.Text;
using Fairdice.Protocol;
using Npgsql;
using static Fairdice.Host.Storage.Postgres.PostgresDatabase;

namespace Fairdice.Host.Storage.Postgres;

/// <summary>The store for <c>--database</c>. Several nodes can share it, since each append is conditional on its position.</summary>
internal sealed class PostgresStore(PostgresDatabase database) : IStore
{
    public PostgresDatabase Database => database;

    /// <summary>The batch is one round trip and commits by itself, so a node that freezes holds no lock.</summary>
    public void Commit(IReadOnlyList<StoreWrite> writes)
    {
        var leases = new OrderedDictionary<Lease, int>();
        using var batch = database.Source.CreateBatch();
        foreach (var write in writes.Where(write => write.Lease?.IsLost != true))
        {
            int lease =
                write.Lease is null ? 0
                : leases.TryAdd(write.Lease, leases.Count + 1) ? leases.Count
                : leases[write.Lease];
            var (sql, values) = Statement(write, lease);
            batch.BatchCommands.Add(new NpgsqlBatchCommand(sql));
            Bind(batch.BatchCommands[^1].Parameters, values);
        }

        batch.BatchCommands.Add(new NpgsqlBatchCommand("SELECT current_setting('fairdice.lost', true)"));
        string lost = "";
        using (var results = batch.ExecuteReader())
        {
            do
            {
                lost = results.Read() && !results.IsDBNull(0) ? results.GetString(0) : "";
            } while (results.NextResult());
        }

        foreach (
            int lease in lost.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Select(number => Decimals.Read(number)!.Value)
        )
        {
            (
                lease > 0
                    ? leases.GetAt(lease - 1).Key
                    : throw new InvalidOperationException("another server has written to this database's tables")
            ).Lose();
        }
    }

    public byte[] LoadSigningKey(byte[] fresh) =>
        database.Query(
            Blob,
            "INSERT INTO fairdice.signing_key (private_key) VALUES ($1) ON CONFLICT (only_row) DO UPDATE SET only_row = true RETURNING private_key",
            fresh
        )[0];

    public IReadOnlyList<(long Table, List<string> Entries)> LoadJournals() =>
        [
            .. database
                .Query(
                    row => (Table: row.GetInt64(0), Entry: TextOf(row, 1)),
                    "SELECT table_id, entry FROM fairdice.journal ORDER BY seq"
                )
                .GroupBy(row => row.Table, (table, rows) => (table, rows.Select(row => row.Entry).ToList())),
        ];

    public IReadOnlyList<StoredSession> LoadSessions() =>
        database.Query(ReadSession, "SELECT name, key_hash, secret_hash, since_ms FROM fairdice.sessions");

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

    public byte[]? FindLatestReceipt(string game, StoredSession? asker) =>
        database
            .Query(
                Blob,
                "SELECT file FROM fairdice.receipts WHERE game_key = $1 AND (listed OR (closed_ms >= $2 AND $3 = ANY (string_to_array(people, ' ')))) ORDER BY seq DESC LIMIT 1",
                KeyOf(game),
                asker?.Since.ToUnixTimeMilliseconds() ?? long.MaxValue,
                KeyOf(asker?.Name ?? "")
            )
            .FirstOrDefault();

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
            "SELECT key, alias, summary, bytes FROM fairdice.documents WHERE kind = $1 AND key > $2 ORDER BY key LIMIT $3",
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

    private static (string Sql, object?[] Values) Statement(StoreWrite write, int lease) =>
        write switch
        {
            StoreWrite.Append append => (
                "SELECT CASE WHEN NOT fairdice.holds($1) THEN '' WHEN fairdice.append($2, $3, $4, $5, $6, $7::text) THEN '' ELSE fairdice.lose($1) END",
                [
                    lease,
                    KeyOf(append.Game),
                    append.Table,
                    append.Position,
                    Encoding.UTF8.GetBytes(append.Entry),
                    append.Closes,
                    append.Ticket,
                ]
            ),
            StoreWrite.Enrol seat => (
                "INSERT INTO fairdice.seats (name_key, table_id, game_key) SELECT $2, $3, $4 WHERE fairdice.holds($1) ON CONFLICT DO NOTHING",
                [lease, KeyOf(seat.Name), seat.Table, KeyOf(seat.Game)]
            ),
            StoreWrite.List list => (
                "UPDATE fairdice.games SET rules = $4::text, listing = $5::text WHERE game_key = $2 AND table_id = $3 AND fairdice.holds($1)",
                [lease, KeyOf(list.Game), list.Table, list.Rules, list.Listing]
            ),
            StoreWrite.DropJournals drop => (
                """
                WITH gone AS (DELETE FROM fairdice.journal WHERE table_id = ANY ($1) RETURNING game_key, position),
                    unseated AS (DELETE FROM fairdice.seats WHERE table_id = ANY ($1))
                DELETE FROM fairdice.games WHERE table_id = ANY ($1) AND game_key IN (SELECT game_key FROM gone WHERE position = 0)
                """,
                [drop.Tables.ToArray()]
            ),
            StoreWrite.SaveReceipt { Receipt: var receipt } => (
                "INSERT INTO fairdice.receipts (id, game_key, closed_ms, listed, people, file) SELECT $2, $3, $4, $5, $6, $7 WHERE fairdice.holds($1) ON CONFLICT DO NOTHING",
                [
                    lease,
                    receipt.Id,
                    KeyOf(receipt.Game),
                    receipt.Closed.ToUnixTimeMilliseconds(),
                    receipt.IsListed,
                    KeyOf(receipt.People),
                    receipt.File,
                ]
            ),
            StoreWrite.DropReceipts drop => (
                "DELETE FROM fairdice.receipts WHERE closed_ms < $1",
                [drop.ClosedBefore.ToUnixTimeMilliseconds()]
            ),
            StoreWrite.SaveSession { Session: var session } => (
                """
                INSERT INTO fairdice.sessions (name_key, name, key_hash, secret_hash, since_ms) VALUES ($1, $2, $3, $4::text, $5)
                ON CONFLICT (name_key) DO UPDATE SET name = $2, key_hash = $3, secret_hash = $4::text, since_ms = $5
                """,
                [
                    KeyOf(session.Name),
                    session.Name,
                    session.KeyHash,
                    session.SecretHash,
                    session.Since.ToUnixTimeMilliseconds(),
                ]
            ),
            StoreWrite.DropSession drop => ("DELETE FROM fairdice.sessions WHERE name_key = $1", [KeyOf(drop.Name)]),
            StoreWrite.SaveDocument { Info: var info } document => (
                "INSERT INTO fairdice.documents (kind, key, alias, summary, bytes, body) VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING",
                [
                    info.Kind,
                    info.Key,
                    info.Alias,
                    Encoding.UTF8.GetBytes(info.Summary),
                    info.Bytes,
                    Encoding.UTF8.GetBytes(document.Text),
                ]
            ),
            _ => throw new ArgumentException($"{write.GetType().Name} is not a known write.", nameof(write)),
        };
}
