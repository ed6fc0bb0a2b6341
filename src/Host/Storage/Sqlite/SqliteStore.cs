using Fairdice.Host.Operations;
using Microsoft.Data.Sqlite;

namespace Fairdice.Host.Storage.Sqlite;

/// <summary>The default store: one SQLite file in the data folder. Readers have their own connection, and never wait for a commit.</summary>
internal sealed class SqliteStore : IStore
{
    private readonly DataFolder _folder;
    private readonly SqliteStatements _writer;
    private readonly SqliteStatements _reader;
    private readonly SqliteAppender _appender;

    /// <summary>Takes over the folder, and releases it even if the database cannot be opened.</summary>
    public SqliteStore(DataFolder folder)
    {
        _folder = folder;
        try
        {
            var connection = SqliteSchema.OpenForWriting(folder.DatabasePath);
            (_writer, _appender) = (new SqliteStatements(connection), new SqliteAppender(connection));
            _reader = new SqliteStatements(SqliteSchema.Connect(folder.DatabasePath, SqliteOpenMode.ReadOnly));
        }
        catch (Exception problem)
        {
            folder.Dispose();
            throw problem as PlainException ?? DataFolder.Unwritable(folder.Path, problem);
        }
    }

    public void Commit(IReadOnlyList<StoreWrite> writes)
    {
        try
        {
            _writer.Run("BEGIN IMMEDIATE");
            foreach (var write in writes)
            {
                Write(write);
            }

            _writer.Run("COMMIT");
        }
        finally
        {
            // After a full disk SQLite may or may not have rolled back by itself.
            if (_writer.IsInTransaction)
            {
                _writer.Run("ROLLBACK");
            }
        }
    }

    public byte[] LoadSigningKey(byte[] fresh)
    {
        if (_folder.ReadSigningKey() is { } kept)
        {
            return kept;
        }

        _folder.WriteSigningKey(fresh);
        return fresh;
    }

    public IReadOnlyList<(long Table, List<string> Entries)> LoadJournals()
    {
        var journals = new OrderedDictionary<long, List<string>>();
        foreach (
            var (table, position, entry) in _reader.Query(
                row => (row.GetInt64(0), row.GetInt32(1), row.GetString(2)),
                "SELECT table_id, position, entry FROM journal ORDER BY seq"
            )
        )
        {
            journals.TryAdd(table, []);
            if (position > journals[table].Count)
            {
                throw new PlainException(
                    $"The database {_folder.DatabasePath} has a gap in a table's journal; restore it from a backup."
                );
            }

            // An earlier position is a batch that was committed twice.
            if (position == journals[table].Count)
            {
                journals[table].Add(entry);
            }
        }

        return [.. journals.Select(journal => (journal.Key, journal.Value))];
    }

    public IReadOnlyList<StoredSession> LoadSessions() =>
        _reader.Query(
            row => new StoredSession(
                row.GetString(0),
                row.GetString(1),
                row.IsDBNull(2) ? null : row.GetString(2),
                DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(3))
            ),
            "SELECT name, key_hash, secret_hash, since_ms FROM sessions"
        );

    public byte[]? FindReceipt(string id) =>
        _reader.Query(Blob, "SELECT file FROM receipts WHERE id = $1", id).FirstOrDefault();

    public string? FindLatestReceiptId(string game) =>
        _reader
            .Query(row => row.GetString(0), "SELECT id FROM receipts WHERE game = $1 ORDER BY seq DESC LIMIT 1", game)
            .FirstOrDefault();

    public byte[]? FindLatestReceipt(string game, StoredSession? asker) =>
        _reader
            .Query(
                Blob,
                "SELECT file FROM receipts WHERE game = $1 AND (listed OR (closed_ms >= $2 AND instr(' ' || lower(people) || ' ', ' ' || lower($3) || ' '))) ORDER BY seq DESC LIMIT 1",
                game,
                asker?.Since.ToUnixTimeMilliseconds(),
                asker?.Name
            )
            .FirstOrDefault();

    public string? FindDocument(string kind, string reference) =>
        _reader
            .Query(
                row => row.GetString(0),
                "SELECT text FROM documents WHERE seq = (SELECT min(seq) FROM (SELECT seq FROM documents WHERE kind = $1 AND key = $2 UNION SELECT seq FROM documents WHERE kind = $1 AND alias = $2))",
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

    /// <summary>Every receipt and document, oldest first, a few at a time.</summary>
    public IEnumerable<IReadOnlyList<StoreWrite>> Export()
    {
        const string Receipts =
            "SELECT seq, id, game, closed_ms, listed, people, file FROM receipts WHERE seq > $1 ORDER BY seq LIMIT 200";
        const string Documents =
            "SELECT seq, kind, key, alias, summary, bytes, text FROM documents WHERE seq > $1 ORDER BY seq LIMIT 20";
        return Pages(Receipts, row => new StoreWrite.SaveReceipt(
                new StoredReceipt(
                    row.GetString(1),
                    row.GetString(2),
                    DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(3)),
                    row.GetBoolean(4),
                    row.GetString(5),
                    row.GetFieldValue<byte[]>(6)
                )
            ))
            .Concat(
                Pages(Documents, row => new StoreWrite.SaveDocument(
                    new DocumentInfo(
                        row.GetString(1),
                        row.GetString(2),
                        row.GetString(3),
                        row.GetString(4),
                        row.GetInt32(5)
                    ),
                    row.GetString(6)
                ))
            );
    }

    public void Dispose()
    {
        _reader.Dispose();
        _appender.Dispose();
        _writer.Dispose();
        _folder.Dispose();
    }

    private static byte[] Blob(SqliteDataReader row) => row.GetFieldValue<byte[]>(0);

    private IEnumerable<IReadOnlyList<StoreWrite>> Pages(string sql, Func<SqliteDataReader, StoreWrite> read)
    {
        for (
            long after = 0;
            _reader.Query(row => (Seq: row.GetInt64(0), Write: read(row)), sql, after) is [.., var last] page;
            after = last.Seq
        )
        {
            yield return page.ConvertAll(row => row.Write);
        }
    }

    private void Write(StoreWrite write)
    {
        switch (write)
        {
            case StoreWrite.Append append:
                _appender.Append(append);
                break;
            case StoreWrite.DropJournals drop:
                _writer.Run(
                    "DELETE FROM journal WHERE table_id IN (SELECT value FROM json_each($1))",
                    $"[{string.Join(',', drop.Tables.Select(Protocol.Decimals.Write))}]"
                );
                break;
            case StoreWrite.SaveReceipt { Receipt: var receipt }:
                _writer.Run(
                    "INSERT OR IGNORE INTO receipts (id, game, closed_ms, listed, people, file) VALUES ($1, $2, $3, $4, $5, $6)",
                    receipt.Id,
                    receipt.Game,
                    receipt.Closed.ToUnixTimeMilliseconds(),
                    receipt.IsListed,
                    receipt.People,
                    receipt.File
                );
                break;
            case StoreWrite.DropReceipts drop:
                _writer.Run("DELETE FROM receipts WHERE closed_ms < $1", drop.ClosedBefore.ToUnixTimeMilliseconds());
                break;
            case StoreWrite.SaveSession { Session: var session }:
                _writer.Run(
                    "INSERT OR REPLACE INTO sessions VALUES ($1, $2, $3, $4)",
                    session.Name,
                    session.KeyHash,
                    session.SecretHash,
                    session.Since.ToUnixTimeMilliseconds()
                );
                break;
            case StoreWrite.DropSession drop:
                _writer.Run("DELETE FROM sessions WHERE name = $1", drop.Name);
                break;
            case StoreWrite.SaveDocument { Info: var info } document:
                _writer.Run(
                    "INSERT OR IGNORE INTO documents (kind, key, alias, summary, bytes, text) VALUES ($1, $2, $3, $4, $5, $6)",
                    info.Kind,
                    info.Key,
                    info.Alias,
                    info.Summary,
                    info.Bytes,
                    document.Text
                );
                break;
        }
    }
}
