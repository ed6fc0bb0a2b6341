using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Fairdice.Host.Storage.Sqlite;

/// <summary>
/// The one statement that runs for every command, on SQLite's own interface: ADO.NET's binding costs more than the
/// insert.
/// </summary>
internal sealed class SqliteAppender : IDisposable
{
    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _insert;

    public SqliteAppender(SqliteConnection connection)
    {
        _database = connection.Handle!;
        SqliteException.ThrowExceptionForRC(
            raw.sqlite3_prepare_v2(
                _database,
                "INSERT INTO journal (table_id, position, entry) VALUES (?, ?, ?)",
                out _insert
            ),
            _database
        );
    }

    public void Append(StoreWrite.Append append)
    {
        try
        {
            raw.sqlite3_bind_int64(_insert, 1, append.Table);
            raw.sqlite3_bind_int(_insert, 2, append.Position);
            raw.sqlite3_bind_text(_insert, 3, append.Entry);
            SqliteException.ThrowExceptionForRC(raw.sqlite3_step(_insert), _database);
        }
        finally
        {
            raw.sqlite3_reset(_insert);
        }
    }

    public void Dispose() => _insert.Dispose();
}
