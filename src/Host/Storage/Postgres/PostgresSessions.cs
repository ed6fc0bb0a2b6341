using static Fairdice.Host.Storage.Postgres.PostgresDatabase;

namespace Fairdice.Host.Storage.Postgres;

/// <inheritdoc cref="IStoredSessions"/>
internal sealed class PostgresSessions(PostgresDatabase database) : IStoredSessions
{
    private const string Select = "SELECT name, key_hash, secret_hash, since_ms FROM fairdice.sessions";

    public StoredSession? Find(string name) =>
        database.Query(PostgresStore.ReadSession, $"{Select} WHERE name_key = $1", KeyOf(name)).FirstOrDefault();

    public StoredSession? FindByKey(string keyHash) =>
        database.Query(PostgresStore.ReadSession, $"{Select} WHERE key_hash = $1", keyHash).FirstOrDefault();

    public IReadOnlyList<IdleSession> IdleSince(DateTimeOffset time, int most) =>
        database.Query(
            row => new IdleSession(row.GetString(0), row.GetBoolean(1)),
            """
            SELECT name, EXISTS (SELECT FROM fairdice.seats t WHERE t.name_key = s.name_key) FROM fairdice.sessions s
            WHERE secret_hash IS NULL AND idle_since <= $1 ORDER BY idle_since LIMIT $2
            """,
            time,
            most
        );

    public (long Plain, long Reserved) Count() =>
        database.Query(
            row => (row.GetInt64(0), row.GetInt64(1)),
            "SELECT count(*) - count(secret_hash), count(secret_hash) FROM fairdice.sessions"
        )[0];
}
