using Fairdice.Host.Storage;
using static Fairdice.Host.Storage.Postgres.PostgresDatabase;

namespace Fairdice.Host.Cluster;

internal readonly record struct Totals(long OpenTables, long Sessions, long ReservedNames);

/// <summary>What a node asks the database about tables, where a lone server would ask its memory.</summary>
internal sealed class ClusterIndex(ClusterDatabase database)
{
    /// <summary>As of the last upkeep, which is near enough for limits.</summary>
    public Totals Totals { get; private set; }

    /// <summary>Each sender's last ticket in a name's journals.</summary>
    public Task<List<Ticket>> TicketsAsync(string game) =>
        database.QueryAsync(
            row => Ticket.Parse(row.GetString(0)),
            """
            SELECT DISTINCT ON (split_part(ticket, ' ', 1)) ticket FROM fairdice.journal
            WHERE table_id IN (SELECT table_id FROM fairdice.tables WHERE game_key = $1) AND ticket IS NOT NULL
            ORDER BY split_part(ticket, ' ', 1), seq DESC
            """,
            StoredTables.GameKey(game)
        );

    /// <summary>The games that were awake, or that may be waiting for someone whose node has gone.</summary>
    public Task<List<string>> WatchfulGamesAsync() =>
        database.TextsAsync("SELECT DISTINCT lower(game_key) FROM fairdice.tables WHERE watchful");

    /// <summary>The games with a sleeping table whose deadline comes, or whose replay ends, by some time.</summary>
    public Task<List<string>> GamesDueAsync(DateTimeOffset time) =>
        database.TextsAsync(
            """
            SELECT lower(game_key) FROM fairdice.tables WHERE NOT closed AND due_ms <= $1
            UNION SELECT lower(game_key) FROM fairdice.tables WHERE closed AND due_ms <= $1
            """,
            time.ToUnixTimeMilliseconds()
        );

    public Task<List<string>> GamesOfAsync(string name) =>
        database.TextsAsync(
            "SELECT game_key FROM fairdice.seats WHERE name_key = $1 GROUP BY game_key ORDER BY max(seq)",
            KeyOf(name)
        );

    public Task<long> CountOpenTablesAsync(string name, string besides) =>
        database.NumberAsync(
            """
            SELECT count(*) FROM fairdice.seats s JOIN fairdice.games g USING (game_key, table_id)
            WHERE s.name_key = $1 AND NOT g.closed AND g.game_key <> $2
            """,
            KeyOf(name),
            KeyOf(besides)
        );

    public async Task RecountAsync()
    {
        var counted = await database.QueryAsync(
            row => new Totals(row.GetInt64(0), row.GetInt64(1), row.GetInt64(2)),
            """
            SELECT (SELECT count(*) FROM fairdice.games WHERE NOT closed),
                count(*) FILTER (WHERE secret_hash IS NULL AND node IS NOT NULL),
                count(secret_hash)
            FROM fairdice.sessions
            """
        );
        Totals = counted[0];
    }
}
