using System.Data.Common;

namespace Fairdice.Host.Storage.Sqlite;

/// <inheritdoc cref="StoredTables"/>
internal sealed class SqliteTables(SqliteReaders readers) : StoredTables("main")
{
    protected override string JournalSql =>
        """
            SELECT position, entry FROM filed_journal WHERE table_id = $1 AND position > $2
            UNION ALL SELECT position, entry FROM journal WHERE table_id = $1 AND position > $2
            ORDER BY position LIMIT $3
            """;

    protected override List<T> Query<T>(Func<DbDataReader, T> read, string sql, params object?[] values) =>
        readers.Query(read, sql, values);

    protected override string TextOf(DbDataReader row, int column) => row.GetString(column);
}
