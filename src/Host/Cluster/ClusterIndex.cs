using Fairdice.Host.Live.Sessions;
using Fairdice.Host.Storage.Postgres;
using Orleans.Runtime;
using static Fairdice.Host.Storage.Postgres.PostgresDatabase;

namespace Fairdice.Host.Cluster;

/// <summary>What a node asks the database where a lone server would ask its memory. A database that is out of reach is an <see cref="IOException"/>.</summary>
internal sealed class ClusterIndex(PostgresDatabase database)
{
    private const string SessionColumns = "name, key_hash, secret_hash, since_ms, epoch, node, connection";

    /// <summary>As of the last upkeep, which is near enough for limits.</summary>
    public (long OpenTables, long Sessions, long ReservedNames) Totals { get; private set; }

    public Task<List<(long Table, string Entry, string? Ticket)>> LoadJournalsAsync(string game) =>
        QueryAsync(
            row => (row.GetInt64(0), TextOf(row, 1), row.IsDBNull(2) ? null : row.GetString(2)),
            "SELECT table_id, entry, ticket FROM fairdice.journal WHERE table_id IN (SELECT table_id FROM fairdice.journal WHERE game_key = $1 AND position = 0) ORDER BY seq",
            KeyOf(game)
        );

    public Task<List<string>> AllGamesAsync() =>
        QueryAsync(row => row.GetString(0), "SELECT game_key FROM fairdice.games ORDER BY closed");

    public Task<List<string>> GamesOfAsync(string name) =>
        QueryAsync(
            row => row.GetString(0),
            "SELECT game_key FROM fairdice.seats WHERE name_key = $1 GROUP BY game_key ORDER BY max(seq)",
            KeyOf(name)
        );

    public async Task<long> CountOpenTablesAsync(string name, string besides) =>
        (
            await QueryAsync(
                row => row.GetInt64(0),
                "SELECT count(*) FROM fairdice.seats s JOIN fairdice.games g USING (game_key, table_id) WHERE s.name_key = $1 AND NOT g.closed AND g.game_key <> $2",
                KeyOf(name),
                KeyOf(besides)
            )
        )[0];

    public Task<List<string>> ListAsync(string? rules, string? after, int most, bool onlyOpen) =>
        QueryAsync(
            row => row.GetString(0),
            "SELECT listing FROM fairdice.games WHERE listing IS NOT NULL AND ($1 = '' OR rules = $1) AND game_key > $2 "
                + (
                    onlyOpen
                        ? "AND split_part(listing, ' ', 3) = 'RAND' ORDER BY opened LIMIT $3"
                        : "ORDER BY game_key LIMIT $3"
                ),
            rules ?? "",
            KeyOf(after ?? ""),
            most
        );

    public async Task<(SessionData Session, ConnectionId? Connection)?> FindSessionAsync(string name) =>
        (
            await QueryAsync(
                ReadSession,
                $"SELECT {SessionColumns} FROM fairdice.sessions WHERE name_key = $1",
                KeyOf(name)
            )
        )
            is [var found]
            ? found
            : null;

    public async Task<string?> FindNameAsync(string keyHash) =>
        (
            await QueryAsync(row => row.GetString(0), "SELECT name FROM fairdice.sessions WHERE key_hash = $1", keyHash)
        ).FirstOrDefault();

    /// <summary>Gives the session to a connection if its epoch is still <paramref name="epoch"/>, so that two activations cannot both give it away.</summary>
    public async Task<SessionData?> ClaimAsync(SessionData session, ConnectionId connection, long? epoch) => (
            await QueryAsync(
                ReadSession,
                $"""
                INSERT INTO fairdice.sessions AS s (name_key, {SessionColumns}) VALUES ($1, $2, $3, $4::text, $5, nextval('fairdice.epochs'), $6, $7)
                ON CONFLICT (name_key) DO UPDATE SET name = $2, key_hash = $3, secret_hash = $4::text, since_ms = $5, epoch = excluded.epoch, node = $6, connection = $7
                WHERE s.epoch = $8 RETURNING {SessionColumns}
                """,
                KeyOf(session.Name),
                session.Name,
                session.KeyHash,
                session.SecretHash,
                session.Since.ToUnixTimeMilliseconds(),
                connection.Node.ToParsableString(),
                connection.Number,
                epoch ?? -1
            )
        ).Select(found => found.Session).FirstOrDefault();

    public Task ReleaseAsync(string name, ConnectionId connection) =>
        RunAsync(
            "UPDATE fairdice.sessions SET node = NULL, idle_since = now() WHERE name_key = $1 AND node = $2 AND connection = $3",
            KeyOf(name),
            connection.Node.ToParsableString(),
            connection.Number
        );

    public async Task<long> NextGuestAsync() =>
        (await QueryAsync(row => row.GetInt64(0), "SELECT nextval('fairdice.guests')"))[0];

    /// <summary>Frees the sessions of dead nodes, drops those that have long been idle, and counts what is left.</summary>
    public async Task SweepAsync(Func<SiloAddress, bool> isAlive)
    {
        var nodes = await QueryAsync(
            row => row.GetString(0),
            "SELECT DISTINCT node FROM fairdice.sessions WHERE node IS NOT NULL"
        );
        await RunAsync(
            "UPDATE fairdice.sessions SET node = NULL, idle_since = now() WHERE node = ANY ($1)",
            [nodes.Where(node => !isAlive(SiloAddress.FromParsableString(node))).ToArray()]
        );
        await RunAsync(
            "DELETE FROM fairdice.sessions s WHERE node IS NULL AND secret_hash IS NULL AND idle_since < now() - $1 AND NOT EXISTS (SELECT FROM fairdice.seats t WHERE t.name_key = s.name_key)",
            LocalSessions.IdleLife
        );
        Totals = (
            await QueryAsync(
                row => (row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)),
                "SELECT (SELECT count(*) FROM fairdice.games WHERE NOT closed), count(*) FILTER (WHERE secret_hash IS NULL AND node IS NOT NULL), count(secret_hash) FROM fairdice.sessions"
            )
        )[0];
    }

    private static (SessionData Session, ConnectionId? Connection) ReadSession(Npgsql.NpgsqlDataReader row)
    {
        var stored = PostgresStore.ReadSession(row);
        return (
            new SessionData(stored.Name, stored.KeyHash, stored.SecretHash, stored.Since, row.GetInt64(4)),
            row.IsDBNull(5) ? null : new ConnectionId(SiloAddress.FromParsableString(row.GetString(5)), row.GetInt64(6))
        );
    }

    private Task<List<int>> RunAsync(string sql, params object?[] values) => QueryAsync(_ => 0, sql, values);

    private async Task<List<T>> QueryAsync<T>(
        Func<Npgsql.NpgsqlDataReader, T> read,
        string sql,
        params object?[] values
    )
    {
        try
        {
            return await database.QueryAsync(read, sql, values);
        }
        catch (System.Data.Common.DbException problem)
        {
            throw new IOException(problem.Message);
        }
    }
}
