using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace Fairdice.Host.Storage.Sqlite;

/// <summary>The connections that read. They never wait for a commit, and one long read holds up no other.</summary>
internal sealed class SqliteReaders(string path) : IDisposable
{
    // Each has a page cache of 2 MB.
    private const int Most = 4;

    private readonly SemaphoreSlim _free = new(Most);
    private readonly ConcurrentStack<SqliteStatements> _idle = [];
    private bool _isDisposed;

    public List<T> Query<T>(Func<SqliteDataReader, T> read, string sql, params object?[] values) =>
        Use(reader => reader.Query(read, sql, values));

    /// <summary>Reads a stretch of a blob in the row with an ID. In SQL, that would load all of it.</summary>
    public byte[] ReadBlob(string table, string column, string id, int offset, int count)
    {
        var found = Use(reader =>
            reader.Query(row => ReadStretch(reader, row.GetInt64(0)), $"SELECT rowid FROM {table} WHERE id = $1", id)
        );
        return found.FirstOrDefault() ?? [];

        byte[] ReadStretch(SqliteStatements reader, long row)
        {
            using var blob = new SqliteBlob(reader.Connection, table, column, row, readOnly: true);
            blob.Position = Math.Min(offset, blob.Length);
            byte[] stretch = new byte[Math.Min(count, blob.Length - blob.Position)];
            blob.ReadExactly(stretch);
            return stretch;
        }
    }

    /// <summary>
    /// Waits for the reads that have begun. Later ones fail as they would with any store that is down.
    /// </summary>
    public void Dispose()
    {
        for (int reader = 0; reader < Most; reader++)
        {
            _free.Wait();
        }

        _isDisposed = true;
        while (_idle.TryPop(out var reader))
        {
            reader.Dispose();
        }

        _free.Release(Most);
    }

    private T Use<T>(Func<SqliteStatements, T> read)
    {
        _free.Wait();
        SqliteStatements? reader = null;
        try
        {
            if (_isDisposed)
            {
                throw new SqliteException("the database is closed", SQLitePCL.raw.SQLITE_MISUSE);
            }

            if (!_idle.TryPop(out reader))
            {
                reader = new SqliteStatements(SqliteSchema.Connect(path, SqliteOpenMode.ReadOnly));
            }

            return read(reader);
        }
        finally
        {
            if (reader is not null)
            {
                _idle.Push(reader);
            }

            _free.Release();
        }
    }
}
