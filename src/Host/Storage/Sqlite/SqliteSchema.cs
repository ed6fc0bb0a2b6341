using Fairdice.Host.Operations;
using Microsoft.Data.Sqlite;

namespace Fairdice.Host.Storage.Sqlite;

/// <summary>Opens the database, and brings it to this release's schema.</summary>
internal static class SqliteSchema
{
    // "FDIC", so that another program's database is never taken for ours.
    private const int ApplicationId = 0x46444943;
    private const int Corrupt = 11;
    private const int NotADatabase = 26;

    // Step N takes version N to N + 1. A released step never changes.
    private static readonly string[] Steps =
    [
        """
            -- No index: a commit for many tables then touches one page at the end, not a page for each table.
            CREATE TABLE journal (seq INTEGER PRIMARY KEY, table_id INTEGER NOT NULL, position INTEGER NOT NULL, entry TEXT NOT NULL) STRICT;
            CREATE TABLE receipts (
                seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, game TEXT NOT NULL COLLATE NOCASE, closed_ms INTEGER NOT NULL,
                listed INTEGER NOT NULL, people TEXT NOT NULL, file BLOB NOT NULL) STRICT;
            CREATE INDEX receipts_by_game ON receipts (game, seq);
            CREATE INDEX receipts_by_age ON receipts (closed_ms);
            CREATE TABLE sessions (
                name TEXT PRIMARY KEY COLLATE NOCASE, key_hash TEXT NOT NULL, secret_hash TEXT, since_ms INTEGER NOT NULL) STRICT;
            CREATE TABLE documents (
                seq INTEGER PRIMARY KEY, kind TEXT NOT NULL, key TEXT NOT NULL, alias TEXT NOT NULL, summary TEXT NOT NULL,
                bytes INTEGER NOT NULL, text TEXT NOT NULL, UNIQUE (kind, key)) STRICT;
            CREATE INDEX documents_by_alias ON documents (kind, alias);
            """,
    ];

    public static SqliteConnection Connect(string path, SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = mode,
                Pooling = false,
            }.ToString()
        );
        connection.Open();
        return connection;
    }

    public static SqliteConnection OpenForWriting(string path)
    {
        // SQLite gives its side files the database's mode, so the database is made first.
        if (!File.Exists(path))
        {
            DataFolder.OpenPrivate(path, FileMode.CreateNew).Dispose();
        }

        long version = new FileInfo(path).Length == 0 ? 0 : Inspect(path);
        var connection = Connect(path, SqliteOpenMode.ReadWrite);
        connection.Scalar("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");
        foreach (string step in Steps.Skip((int)version))
        {
            connection.Scalar(
                $"BEGIN; {step} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {++version}; COMMIT"
            );
        }

        return connection;
    }

    /// <summary>Gives the version of a database that this release can use. It only reads, so one that is refused stays as it was.</summary>
    public static long Inspect(string path)
    {
        try
        {
            using var connection = Connect(path, SqliteOpenMode.ReadOnly);
            long version = (long)connection.Scalar("PRAGMA user_version")!;
            bool isEmpty = version == 0 && connection.Scalar("SELECT name FROM sqlite_schema") is null;
            if (!isEmpty && (long)connection.Scalar("PRAGMA application_id")! != ApplicationId)
            {
                throw new PlainException($"{path} is not a Fairdice database; choose another folder with --data.");
            }

            if (version > Steps.Length)
            {
                throw new PlainException(
                    $"{path} is from a newer Fairdice (schema {version}, and this one knows {Steps.Length}); upgrade to open it."
                );
            }

            return connection.Scalar("PRAGMA quick_check(1)") is "ok" ? version : throw Damaged(path);
        }
        catch (SqliteException problem) when (problem.SqliteErrorCode is Corrupt or NotADatabase)
        {
            throw Damaged(path);
        }
    }

    /// <summary>Runs every statement, and gives the first value that any of them yields.</summary>
    public static object? Scalar(this SqliteConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }

    private static PlainException Damaged(string path) =>
        new($"The database {path} is damaged and was left untouched; restore it from a backup.");
}
