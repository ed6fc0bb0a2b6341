using Fairdice.Host.Operations;
using Npgsql;

namespace Fairdice.Host.Storage.Postgres;

/// <summary>
/// Brings a PostgreSQL database to this release's schema. Everything of ours is in the schema <c>fairdice</c>.
/// </summary>
internal static class PostgresSchema
{
    // Advisory lock numbers: "FDIC", and the one after it.
    private const long ServingLock = 0x46444943;
    private const long MigratingLock = ServingLock + 1;

    // Step N takes version N to N + 1. A released step never changes.
    // Names are matched by a lower-case key. People's text is kept as bytes, since a text column cannot hold every
    // character.
    private static readonly string[] Steps =
    [
        """
            CREATE TABLE fairdice.signing_key (only_row boolean PRIMARY KEY DEFAULT true, private_key bytea NOT NULL);
            CREATE TABLE fairdice.journal (
                table_id bigint, position int, seq bigserial, game_key text NOT NULL, entry bytea NOT NULL, ticket text, PRIMARY KEY (table_id, position));
            CREATE INDEX ON fairdice.journal (game_key) WHERE position = 0;
            CREATE TABLE fairdice.games (
                game_key text COLLATE "C" PRIMARY KEY, table_id bigint NOT NULL, position int NOT NULL, closed boolean NOT NULL,
                opened bigserial, rules text, listing text) WITH (fillfactor = 50);
            CREATE TABLE fairdice.seats (name_key text, table_id bigint, game_key text NOT NULL, seq bigserial, PRIMARY KEY (name_key, table_id));
            CREATE INDEX ON fairdice.seats (table_id);
            CREATE TABLE fairdice.receipts (
                id text PRIMARY KEY, seq bigserial, game_key text NOT NULL, closed_ms bigint NOT NULL, listed boolean NOT NULL, people text NOT NULL, file bytea NOT NULL);
            CREATE INDEX ON fairdice.receipts (game_key, seq);
            CREATE INDEX ON fairdice.receipts (closed_ms);
            CREATE TABLE fairdice.sessions (
                name_key text PRIMARY KEY, name text NOT NULL, key_hash text NOT NULL, secret_hash text, since_ms bigint NOT NULL,
                node text, connection bigint, epoch bigint NOT NULL DEFAULT 0, idle_since timestamptz NOT NULL DEFAULT now());
            CREATE INDEX ON fairdice.sessions (key_hash);
            CREATE SEQUENCE fairdice.epochs;
            CREATE SEQUENCE fairdice.guests;
            CREATE TABLE fairdice.documents (
                kind text, key text COLLATE "C", seq bigserial, alias text NOT NULL, summary bytea NOT NULL, bytes int NOT NULL, body bytea NOT NULL, PRIMARY KEY (kind, key));
            CREATE INDEX ON fairdice.documents (kind, alias);

            -- The conditional append. An entry goes in only right behind the last one of its table, and a table begins only when the last
            -- of its name has closed. The same entry found in its place is a batch that is being committed twice.
            CREATE FUNCTION fairdice.append(game text, id bigint, pos int, line bytea, closes boolean, command text) RETURNS boolean LANGUAGE plpgsql AS $$
            BEGIN
                IF pos = 0 THEN
                    INSERT INTO fairdice.games AS g (game_key, table_id, position, closed) VALUES (game, id, 0, closes)
                    ON CONFLICT (game_key) DO UPDATE SET table_id = id, position = 0, closed = closes, opened = excluded.opened, rules = NULL, listing = NULL
                    WHERE g.closed AND NOT EXISTS (SELECT FROM fairdice.journal j WHERE j.table_id = id AND j.position = 0);
                ELSE
                    UPDATE fairdice.games g SET position = pos, closed = closes WHERE g.game_key = game AND g.table_id = id AND g.position = pos - 1;
                END IF;
                IF FOUND THEN
                    INSERT INTO fairdice.journal (table_id, position, game_key, entry, ticket) VALUES (id, pos, game, line, command);
                    RETURN true;
                END IF;
                RETURN EXISTS (SELECT FROM fairdice.journal j WHERE j.table_id = id AND j.position = pos AND j.entry = line AND j.ticket IS NOT DISTINCT FROM command);
            END $$;

            -- A lease that loses a position is noted for the rest of the transaction, and all of its later writes are passed over.
            CREATE FUNCTION fairdice.holds(lease int) RETURNS boolean LANGUAGE sql VOLATILE AS $$
                SELECT position(' ' || lease || ' ' IN coalesce(current_setting('fairdice.lost', true), '')) = 0 $$;
            CREATE FUNCTION fairdice.lose(lease int) RETURNS text LANGUAGE sql VOLATILE AS $$
                SELECT set_config('fairdice.lost', coalesce(current_setting('fairdice.lost', true), '') || ' ' || lease || ' ', true) $$;
            """,
        """
            -- Who last took the database, and whether it is 'new', 'migrating' or 'served'.
            CREATE TABLE fairdice.claim (holder text NOT NULL, stage text NOT NULL);
            INSERT INTO fairdice.claim
            SELECT '', CASE WHEN EXISTS (SELECT FROM fairdice.signing_key) THEN 'served' ELSE 'new' END;

            -- A row that names its own table and transaction. Loading a dump writes it anew, and so gives itself away.
            CREATE TABLE fairdice.origin (table_oid oid NOT NULL, written_by bigint NOT NULL);
            INSERT INTO fairdice.origin VALUES ('fairdice.origin'::regclass, txid_current() % 4294967296);

            CREATE TABLE fairdice.membership (version int NOT NULL, node_key bytea);
            INSERT INTO fairdice.membership VALUES (0);
            CREATE TABLE fairdice.nodes (
                address text PRIMARY KEY, status int NOT NULL, alive_at timestamptz NOT NULL,
                changed_at timestamptz NOT NULL, details text NOT NULL, uses_tls boolean NOT NULL);

            -- From here on, listings are in this table and not in games.
            CREATE TABLE fairdice.tables (
                table_id bigint PRIMARY KEY, seq bigserial UNIQUE, game_key text COLLATE "C" NOT NULL, run bigint, due_ms bigint,
                closed boolean NOT NULL DEFAULT false, watchful boolean NOT NULL DEFAULT true, bytes bigint NOT NULL DEFAULT 0,
                work_ms bigint NOT NULL DEFAULT 0, rules text, takes_players boolean NOT NULL DEFAULT false, listing text);
            CREATE INDEX ON fairdice.tables (game_key, seq);
            CREATE INDEX ON fairdice.tables (due_ms, table_id) WHERE NOT closed;
            CREATE INDEX ON fairdice.tables (due_ms) WHERE closed;
            CREATE INDEX ON fairdice.tables (seq) WHERE watchful;
            CREATE INDEX ON fairdice.tables (seq) WHERE run IS NULL;
            CREATE INDEX ON fairdice.tables (game_key) WHERE listing IS NOT NULL;
            CREATE INDEX ON fairdice.tables (rules, game_key) WHERE rules IS NOT NULL;
            CREATE INDEX ON fairdice.tables (rules, seq) WHERE takes_players;
            INSERT INTO fairdice.tables (table_id, game_key)
                SELECT table_id, upper(game_key COLLATE "C") FROM fairdice.journal WHERE position = 0 ORDER BY seq;

            -- Every journal gets a card, also one that is copied in, or begun by a node of the release before.
            CREATE FUNCTION fairdice.add_card() RETURNS trigger LANGUAGE plpgsql AS $$
            BEGIN
                INSERT INTO fairdice.tables (table_id, game_key) VALUES (NEW.table_id, upper(NEW.game_key COLLATE "C")) ON CONFLICT DO NOTHING;
                RETURN NULL;
            END $$;
            CREATE TRIGGER add_card AFTER INSERT ON fairdice.journal FOR EACH ROW WHEN (NEW.position = 0) EXECUTE FUNCTION fairdice.add_card();
            CREATE FUNCTION fairdice.drop_card() RETURNS trigger LANGUAGE plpgsql AS $$
            BEGIN
                DELETE FROM fairdice.tables WHERE table_id = OLD.table_id;
                DELETE FROM fairdice.pages WHERE table_id = OLD.table_id;
                RETURN NULL;
            END $$;
            CREATE TRIGGER drop_card AFTER DELETE ON fairdice.journal FOR EACH ROW WHEN (OLD.position = 0) EXECUTE FUNCTION fairdice.drop_card();

            CREATE TABLE fairdice.pages (table_id bigint, kind int, until int, items int NOT NULL, body bytea NOT NULL, PRIMARY KEY (table_id, kind, until));
            CREATE TABLE fairdice.ledger (id text, number bigint, entry bytea NOT NULL, PRIMARY KEY (id, number));
            CREATE INDEX ON fairdice.sessions (idle_since) WHERE secret_hash IS NULL;

            -- Uncompressed, so that a stretch of a receipt can be read without all that comes before it.
            ALTER TABLE fairdice.receipts ALTER file SET STORAGE EXTERNAL;
            """,
    ];

    public static bool TryLock(NpgsqlConnection connection, bool isShared) =>
        connection.Scalar($"SELECT pg_try_advisory_lock{(isShared ? "_shared" : "")}({ServingLock})") is true;

    /// <summary>False if another server has the database.</summary>
    public static bool TryLockAndMigrate(NpgsqlConnection connection, bool isShared)
    {
        connection.Scalar($"SELECT pg_advisory_lock({MigratingLock})");
        bool isLocked = TryLock(connection, isShared);
        if (isLocked)
        {
            Migrate(connection);
        }

        connection.Scalar($"SELECT pg_advisory_unlock({MigratingLock})");
        return isLocked;
    }

    private static void Migrate(NpgsqlConnection connection)
    {
        using var transaction = connection.BeginTransaction();

        if (connection.Scalar("SELECT to_regclass('fairdice.version')::text") is DBNull)
        {
            connection.Scalar(
                "CREATE SCHEMA IF NOT EXISTS fairdice; CREATE TABLE fairdice.version AS SELECT 0 AS version"
            );
        }

        int version = (int)connection.Scalar("SELECT version FROM fairdice.version")!;
        if (version > Steps.Length)
        {
            throw new PlainException(
                $"The database is from a newer Fairdice (schema {version}, and this one knows {Steps.Length}); upgrade to open it."
            );
        }

        // An older release's nodes would not know of this one, and would go on as a second cluster.
        if (version < Steps.Length && connection.Scalar($"SELECT pg_try_advisory_xact_lock({ServingLock})") is not true)
        {
            throw new PlainException(
                "Nodes of an older Fairdice are using that database; stop them all before you upgrade."
            );
        }

        for (; version < Steps.Length; version++)
        {
            connection.Scalar($"{Steps[version]} UPDATE fairdice.version SET version = {version + 1}");
        }

        PostgresOrigin.NoticeRestore(connection);
        transaction.Commit();
    }

    public static object? Scalar(this NpgsqlConnection connection, string sql)
    {
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
