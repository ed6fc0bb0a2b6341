using Fairdice.Host.Operations;
using Microsoft.Data.Sqlite;

namespace Fairdice.Host.Storage.Sqlite;

/// <summary>Opens the database, and brings it to this release's schema.</summary>
internal static class SqliteSchema
{
    /// <summary>Moves the newest entries to where their tables can find them. See <see cref="SqliteWriter"/>.</summary>
    public const string FileJournal = """
        INSERT OR IGNORE INTO filed_journal SELECT table_id, position, entry FROM journal ORDER BY table_id, position;
        DELETE FROM journal;
        """;

    // Checking means reading every page, so a start does it only where that takes no time. A backup always does.
    private const long CheckedAtStartBytes = 8 * 1024 * 1024;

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
        $"""
            CREATE TABLE tables (
                seq INTEGER PRIMARY KEY, table_id INTEGER NOT NULL UNIQUE, game_key TEXT NOT NULL, run INTEGER, due_ms INTEGER,
                closed INTEGER NOT NULL DEFAULT 0, watchful INTEGER NOT NULL DEFAULT 1, bytes INTEGER NOT NULL DEFAULT 0,
                work_ms INTEGER NOT NULL DEFAULT 0, rules TEXT, takes_players INTEGER NOT NULL DEFAULT 0, listing TEXT) STRICT;
            CREATE INDEX tables_by_game ON tables (game_key);
            CREATE INDEX tables_by_deadline ON tables (due_ms, table_id) WHERE NOT closed;
            CREATE INDEX tables_closed ON tables (due_ms) WHERE closed;
            CREATE INDEX tables_watchful ON tables (seq) WHERE watchful;
            CREATE INDEX tables_unindexed ON tables (seq) WHERE run IS NULL;
            CREATE INDEX tables_listed ON tables (game_key) WHERE listing IS NOT NULL;
            CREATE INDEX tables_by_rules ON tables (rules, game_key) WHERE rules IS NOT NULL;
            CREATE INDEX tables_taking_players ON tables (rules) WHERE takes_players;
            INSERT OR IGNORE INTO tables (table_id, game_key)
                SELECT table_id, upper(iif(json_valid(entry), entry ->> 'game', '')) FROM journal WHERE position = 0 ORDER BY seq;

            CREATE TABLE seats (seq INTEGER PRIMARY KEY, name_key TEXT NOT NULL, table_id INTEGER NOT NULL, UNIQUE (name_key, table_id)) STRICT;
            CREATE INDEX seats_by_table ON seats (table_id);
            CREATE TABLE filed_journal (table_id INTEGER NOT NULL, position INTEGER NOT NULL, entry TEXT NOT NULL, UNIQUE (table_id, position)) STRICT;
            {FileJournal}
            CREATE TABLE pages (
                table_id INTEGER NOT NULL, kind INTEGER NOT NULL, until INTEGER NOT NULL, items INTEGER NOT NULL, body TEXT NOT NULL,
                UNIQUE (table_id, kind, until)) STRICT;
            CREATE TABLE ledger (id TEXT NOT NULL, number INTEGER NOT NULL, entry TEXT NOT NULL, UNIQUE (id, number)) STRICT;

            ALTER TABLE sessions ADD COLUMN used_ms INTEGER NOT NULL DEFAULT 0;
            CREATE INDEX sessions_by_key ON sessions (key_hash);
            CREATE INDEX sessions_by_use ON sessions (used_ms) WHERE secret_hash IS NULL;
            CREATE INDEX sessions_reserved ON sessions (since_ms) WHERE secret_hash IS NOT NULL;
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

        long length = new FileInfo(path).Length;
        long version = length == 0 ? 0 : Inspect(path, readsAll: length <= CheckedAtStartBytes);
        var connection = Connect(path, SqliteOpenMode.ReadWrite);
        connection.Scalar("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL");

        // In KiB. Each busy table has a page of its own in several indexes.
        connection.Scalar("PRAGMA cache_size = -16384");

        // Otherwise the log would keep the size of its largest commit, such as a migration's.
        connection.Scalar("PRAGMA journal_size_limit = 67108864");
        foreach (string step in Steps.Skip((int)version))
        {
            connection.Scalar(
                $"BEGIN; {step} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {++version}; COMMIT"
            );
        }

        return connection;
    }

    /// <summary>
    /// Gives the version of a database that this release can use. It only reads, so one that is refused stays as it
    /// was.
    /// </summary>
    public static long Inspect(string path, bool readsAll = true)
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

            bool isSound = !readsAll || connection.Scalar("PRAGMA quick_check(1)") is "ok";
            return isSound ? version : throw Damaged(path);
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
