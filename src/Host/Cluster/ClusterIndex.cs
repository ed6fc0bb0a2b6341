using static Fairdice.Host.Storage.Postgres.PostgresDatabase;

namespace Fairdice.Host.Cluster;

internal sealed record JournalRow(long Table, string Entry, Ticket? Ticket);

internal readonly record struct Totals(long OpenTables, long Sessions, long ReservedNames);

/// <summary>What a node asks the database about tables, where a lone server would ask its memory.</summary>
internal sealed class ClusterIndex(ClusterDatabase database)
{
    /// <summary>As of the last upkeep, which is near enough for limits.</summary>
    public Totals Totals { get; private set; }

    public Task<List<JournalRow>> LoadJournalsAsync(string game) =>
        database.QueryAsync(
            row => new JournalRow(
                row.GetInt64(0),
                TextOf(row, 1),
                row.IsDBNull(2) ? null : Ticket.Parse(row.GetString(2))
            ),
            """
            SELECT table_id, entry, ticket FROM fairdice.journal
            WHERE table_id IN (SELECT table_id FROM fairdice.journal WHERE game_key = $1 AND position = 0) ORDER BY seq
            """,
            KeyOf(game)
        );

    public Task<List<string>> AllGamesAsync() =>
        database.TextsAsync("SELECT game_key FROM fairdice.games ORDER BY closed");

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

    public Task<List<string>> ListAsync(string? rules, string? after, int most, bool onlyOpen)
    {
        string selection = onlyOpen ? "AND split_part(listing, ' ', 3) = 'RAND' ORDER BY opened" : "ORDER BY game_key";
        return database.TextsAsync(
            $"""
            SELECT listing FROM fairdice.games
            WHERE listing IS NOT NULL AND ($1 = '' OR rules = $1) AND game_key > $2 {selection} LIMIT $3
            """,
            rules ?? "",
            KeyOf(after ?? ""),
            most
        );
    }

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
