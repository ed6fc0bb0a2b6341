using System.Data.Common;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Host.Storage;

/// <summary>
/// What a store can say of its tables, each from an index. The SQL is what SQLite and PostgreSQL share. Every method
/// blocks, and sees only what has been committed.
/// </summary>
/// <param name="schema">What the database calls the place of our tables.</param>
internal abstract class StoredTables(string schema)
{
    private const int RowsAtOnce = 1000;

    private readonly string _cards =
        $"SELECT t.table_id, t.game_key, run, due_ms, closed, watchful, bytes, work_ms, t.seq FROM {schema}.tables t";

    /// <summary>
    /// Gives position and entry for table <c>$1</c> after position <c>$2</c>, in order, <c>$3</c> at most.
    /// </summary>
    protected abstract string JournalSql { get; }

    /// <summary>Upper case, so that keys sort as <see cref="Names.Comparer"/> sorts names.</summary>
    public static string GameKey(string game) => game.ToUpperInvariant();

    public static string NameKey(string name) => name.ToLowerInvariant();

    public TableCard? Find(long id) => Cards("WHERE table_id = $1", id).FirstOrDefault();

    /// <summary>A name's open table, or else the last of its tables that is still replayed.</summary>
    public TableCard? FindLatest(string game) =>
        Cards("WHERE game_key = $1 ORDER BY seq DESC LIMIT 1", GameKey(game)).FirstOrDefault();

    /// <summary>Oldest first.</summary>
    public List<TableCard> Named(string game) => Cards("WHERE game_key = $1 ORDER BY seq", GameKey(game));

    /// <summary>In the order in which the name came to them.</summary>
    public List<TableCard> Of(string name) =>
        Cards($"JOIN {schema}.seats s USING (table_id) WHERE s.name_key = $1 ORDER BY s.seq", NameKey(name));

    public bool HasSeat(string name) =>
        Query(_ => true, $"SELECT 1 FROM {schema}.seats WHERE name_key = $1 LIMIT 1", NameKey(name)).Count > 0;

    public long CountOpenOf(string name, string besides) =>
        Number(
            $"""
            SELECT count(*) FROM {schema}.seats s JOIN {schema}.tables t USING (table_id)
            WHERE s.name_key = $1 AND NOT t.closed AND t.game_key <> $2
            """,
            NameKey(name),
            GameKey(besides)
        );

    public long CountOpen() => Number($"SELECT count(*) FROM {schema}.tables WHERE NOT closed");

    public long CountClosed() => Number($"SELECT count(*) FROM {schema}.tables WHERE closed");

    /// <summary>Listed or not, in the order of their names.</summary>
    public List<TableCard> Open(string? after, int most) =>
        Cards("WHERE NOT closed AND game_key > $1 ORDER BY game_key LIMIT $2", GameKey(after ?? ""), most);

    /// <summary>Null unless the table is public.</summary>
    public TableListing? ListingOf(long id) =>
        ListingsWhere("table_id = $1 AND listing IS NOT NULL", id).FirstOrDefault();

    /// <summary>In lower case, and in the order in which they came.</summary>
    public List<string> PeopleAt(long id) =>
        Query(row => row.GetString(0), $"SELECT name_key FROM {schema}.seats WHERE table_id = $1 ORDER BY seq", id);

    /// <summary>Those whose replay ends first.</summary>
    public List<TableCard> Closed(int most) => Cards("WHERE closed ORDER BY due_ms LIMIT $1", most);

    /// <summary>The open tables that sleep, by their deadlines.</summary>
    public IEnumerable<TableCard> ByDeadline() =>
        Pages(most: 100, (last, most) =>
            Cards(
                "WHERE NOT closed AND (due_ms, table_id) > ($1, $2) ORDER BY due_ms, table_id LIMIT $3",
                last?.Due?.ToUnixTimeMilliseconds() ?? long.MinValue,
                last?.Id ?? long.MinValue,
                most
            )
        );

    public IEnumerable<TableCard> Watchful() => InOrder("watchful");

    public IEnumerable<TableCard> Unindexed() => InOrder("run IS NULL");

    public IEnumerable<TableCard> All() => InOrder("TRUE");

    /// <summary>The public tables, in the order of their names.</summary>
    public List<TableListing> Listings(string? rules, string? after, int most)
    {
        const string Rest = "AND game_key > $1 ORDER BY game_key LIMIT $2";
        return rules is null
            ? ListingsWhere($"listing IS NOT NULL {Rest}", GameKey(after ?? ""), most)
            : ListingsWhere($"rules = $3 {Rest}", GameKey(after ?? ""), most, rules);
    }

    /// <summary>The public tables of one game that still take players, oldest first.</summary>
    public List<TableListing> Lobbies(string rules, int most) =>
        ListingsWhere("takes_players AND rules = $1 ORDER BY seq LIMIT $2", rules, most);

    /// <summary>One table's entries, read a few at a time.</summary>
    public IEnumerable<StoredEntry> ReadJournal(long id)
    {
        int last = -1;
        List<StoredEntry> page;
        do
        {
            page = Query(row => new StoredEntry(row.GetInt32(0), TextOf(row, 1)), JournalSql, id, last, RowsAtOnce);

            // The same position again is a batch that was committed twice.
            foreach (var entry in page.Where(entry => entry.Position > last))
            {
                last = entry.Position;
                yield return entry;
            }
        } while (page.Count == RowsAtOnce);
    }

    /// <summary>How many items of each kind a table's pages hold.</summary>
    public Dictionary<ScrollKind, int> CountPaged(long id) =>
        Query(
                row => ((ScrollKind)row.GetInt32(0), row.GetInt32(1)),
                $"SELECT kind, max(until) FROM {schema}.pages WHERE table_id = $1 GROUP BY kind",
                id
            )
            .ToDictionary();

    public ScrollPage? FindPage(long id, ScrollKind kind, int index) =>
        Query(
                row => new ScrollPage(kind, row.GetInt32(0), row.GetInt32(1), TextOf(row, 2)),
                $"""
                SELECT until - items, items, body FROM {schema}.pages
                WHERE table_id = $1 AND kind = $2 AND until > $3 ORDER BY until LIMIT 1
                """,
                id,
                (int)kind,
                index
            )
            .FirstOrDefault();

    protected abstract List<T> Query<T>(Func<DbDataReader, T> read, string sql, params object?[] values);

    /// <summary>Reads a column that holds people's text.</summary>
    protected abstract string TextOf(DbDataReader row, int column);

    private static TableCard ReadCard(DbDataReader row) =>
        new(row.GetInt64(0), row.GetString(1).ToLowerInvariant())
        {
            Run = row.IsDBNull(2) ? null : row.GetInt64(2),
            Due = row.IsDBNull(3) ? null : DateTimeOffset.FromUnixTimeMilliseconds(row.GetInt64(3)),
            IsClosed = row.GetBoolean(4),
            IsWatchful = row.GetBoolean(5),
            Bytes = row.GetInt64(6),
            Work = TimeSpan.FromMilliseconds(row.GetInt64(7)),
        };

    private static IEnumerable<TableCard> Pages(int most, Func<TableCard?, int, List<TableCard>> readAfter)
    {
        for (
            var page = readAfter(null, most);
            page.Count > 0;
            page = page.Count < most ? [] : readAfter(page[^1], most)
        )
        {
            foreach (var card in page)
            {
                yield return card;
            }
        }
    }

    /// <summary>
    /// Oldest first. A card keeps its place when it changes, so the reader may change those that it gets.
    /// </summary>
    private IEnumerable<TableCard> InOrder(string condition)
    {
        string sql = $"{_cards} WHERE {condition} AND seq > $1 ORDER BY seq LIMIT $2";
        long last = 0;
        return Pages(RowsAtOnce, (_, most) => Query(ReadAndNote, sql, last, most));

        TableCard ReadAndNote(DbDataReader row)
        {
            last = row.GetInt64(8);
            return ReadCard(row);
        }
    }

    private List<TableCard> Cards(string rest, params object?[] values) => Query(ReadCard, $"{_cards} {rest}", values);

    private long Number(string sql, params object?[] values) => Query(row => row.GetInt64(0), sql, values)[0];

    private List<TableListing> ListingsWhere(string rest, params object?[] values) =>
        Query(row => row.GetString(0), $"SELECT listing FROM {schema}.tables WHERE {rest}", values)
            .ConvertAll(line => ((ServerLine.Listed)ServerLineParser.Parse(line)).Table);
}
