using Fairdice.Host.Live.Sessions;
using Fairdice.Host.Storage.Postgres;
using Npgsql;
using Orleans.Runtime;
using static Fairdice.Host.Storage.Postgres.PostgresDatabase;

namespace Fairdice.Host.Cluster;

/// <summary>A session, and the connection that has it.</summary>
internal sealed record HeldSession(SessionData Session, ConnectionId? Holder);

/// <summary>The cluster's sessions, as the database keeps them.</summary>
internal sealed class SessionRows(ClusterDatabase database)
{
    private const string Columns = "name, key_hash, secret_hash, since_ms, epoch, node, connection";
    private const long NoEpoch = -1;

    public async Task<HeldSession?> FindAsync(string name)
    {
        var found = await database.QueryAsync(
            Read,
            $"SELECT {Columns} FROM fairdice.sessions WHERE name_key = $1",
            KeyOf(name)
        );
        return found.FirstOrDefault();
    }

    public async Task<string?> FindNameAsync(string keyHash)
    {
        var found = await database.TextsAsync("SELECT name FROM fairdice.sessions WHERE key_hash = $1", keyHash);
        return found.FirstOrDefault();
    }

    /// <summary>
    /// Gives the session to a connection if its epoch is still <paramref name="epoch"/>, so that two activations cannot
    /// both give it away.
    /// </summary>
    public async Task<SessionData?> ClaimAsync(SessionData session, ConnectionId connection, long? epoch)
    {
        var claimed = await database.QueryAsync(
            Read,
            $"""
            INSERT INTO fairdice.sessions AS s (name_key, {Columns})
            VALUES ($1, $2, $3, $4::text, $5, nextval('fairdice.epochs'), $6, $7)
            ON CONFLICT (name_key) DO UPDATE SET name = $2, key_hash = $3, secret_hash = $4::text, since_ms = $5,
                epoch = excluded.epoch, node = $6, connection = $7
            WHERE s.epoch = $8 RETURNING {Columns}
            """,
            KeyOf(session.Name),
            session.Name,
            session.KeyHash,
            session.SecretHash,
            session.Since.ToUnixTimeMilliseconds(),
            connection.Node.ToParsableString(),
            connection.Number,
            epoch ?? NoEpoch
        );
        return claimed.FirstOrDefault()?.Session;
    }

    public Task ReleaseAsync(string name, ConnectionId connection) =>
        database.RunAsync(
            """
            UPDATE fairdice.sessions SET node = NULL, idle_since = now()
            WHERE name_key = $1 AND node = $2 AND connection = $3
            """,
            KeyOf(name),
            connection.Node.ToParsableString(),
            connection.Number
        );

    public Task<long> NextGuestAsync() => database.NumberAsync("SELECT nextval('fairdice.guests')");

    /// <summary>Frees the sessions of dead nodes, and drops those that have long been idle.</summary>
    public async Task SweepAsync(Func<SiloAddress, bool> isAlive)
    {
        var nodes = await database.TextsAsync("SELECT DISTINCT node FROM fairdice.sessions WHERE node IS NOT NULL");
        string[] dead = [.. nodes.Where(node => !isAlive(SiloAddress.FromParsableString(node)))];
        await database.RunAsync(
            "UPDATE fairdice.sessions SET node = NULL, idle_since = now() WHERE node = ANY ($1)",
            [dead]
        );
        await database.RunAsync(
            """
            DELETE FROM fairdice.sessions s WHERE node IS NULL AND secret_hash IS NULL AND idle_since < now() - $1
                AND NOT EXISTS (SELECT FROM fairdice.seats t WHERE t.name_key = s.name_key)
            """,
            LocalSessions.IdleLife
        );
    }

    private static HeldSession Read(NpgsqlDataReader row)
    {
        var stored = PostgresStore.ReadSession(row);
        var session = new SessionData(stored.Name, stored.KeyHash, stored.SecretHash, stored.Since, row.GetInt64(4));
        var holder = row.IsDBNull(5)
            ? null
            : new ConnectionId(SiloAddress.FromParsableString(row.GetString(5)), row.GetInt64(6));
        return new HeldSession(session, holder);
    }
}
