using Microsoft.Data.Sqlite;

namespace Fairdice.Host.Storage.Sqlite;

/// <inheritdoc cref="IStoredSessions"/>
internal sealed class SqliteSessions(SqliteReaders readers) : IStoredSessions
{
    public const string Columns = "name, key_hash, secret_hash, since_ms";

    public static StoredSession Read(SqliteDataReader row) =>
        new(
            row.GetString(0),
            row.GetString(1),
            row.IsDBNull(2) ? null : row.GetString(2),
            DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(3))
        );

    public StoredSession? Find(string name) =>
        readers.Query(Read, $"SELECT {Columns} FROM sessions WHERE name = $1", name).FirstOrDefault();

    public StoredSession? FindByKey(string keyHash) =>
        readers.Query(Read, $"SELECT {Columns} FROM sessions WHERE key_hash = $1", keyHash).FirstOrDefault();

    public IReadOnlyList<IdleSession> IdleSince(DateTimeOffset time, int most) =>
        readers.Query(
            row => new IdleSession(row.GetString(0), row.GetBoolean(1)),
            """
            SELECT name, EXISTS (SELECT 1 FROM seats WHERE name_key = lower(name)) FROM sessions
            WHERE secret_hash IS NULL AND used_ms <= $1 ORDER BY used_ms LIMIT $2
            """,
            time.ToUnixTimeMilliseconds(),
            most
        );

    public (long Plain, long Reserved) Count() =>
        readers.Query(
            row => (row.GetInt64(0) - row.GetInt64(1), row.GetInt64(1)),
            "SELECT (SELECT count(*) FROM sessions), (SELECT count(*) FROM sessions WHERE secret_hash IS NOT NULL)"
        )[0];
}
