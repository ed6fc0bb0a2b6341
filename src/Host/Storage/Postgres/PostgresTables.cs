using System.Data.Common;
using Npgsql;

namespace Fairdice.Host.Storage.Postgres;

/// <inheritdoc cref="StoredTables"/>
internal sealed class PostgresTables(PostgresDatabase database) : StoredTables("fairdice")
{
    protected override string JournalSql =>
        "SELECT position, entry FROM fairdice.journal WHERE table_id = $1 AND position > $2 ORDER BY position LIMIT $3";

    protected override List<T> Query<T>(Func<DbDataReader, T> read, string sql, params object?[] values) =>
        database.Query(read, sql, values);

    protected override string TextOf(DbDataReader row, int column) =>
        PostgresDatabase.TextOf((NpgsqlDataReader)row, column);
}
