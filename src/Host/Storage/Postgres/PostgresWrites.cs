using System.Text;
using Npgsql;
using static Fairdice.Host.Storage.Postgres.PostgresDatabase;

namespace Fairdice.Host.Storage.Postgres;

/// <summary>The statement for each write. One that belongs to a table takes its lease's number as <c>$1</c>.</summary>
internal static class PostgresWrites
{
    public static NpgsqlBatchCommand CommandFor(StoreWrite write, int lease) =>
        write switch
        {
            StoreWrite.Append append => Append(append, lease),
            StoreWrite.Enrol seat => Enrol(seat, lease),
            StoreWrite.List list => List(list, lease),
            StoreWrite.DropJournals drop => DropJournals(drop),
            StoreWrite.SaveReceipt save => SaveReceipt(save.Receipt, lease),
            StoreWrite.DropReceipts drop => DropReceipts(drop),
            StoreWrite.SaveSession save => SaveSession(save.Session),
            StoreWrite.DropSession drop => Command(
                "DELETE FROM fairdice.sessions WHERE name_key = $1",
                KeyOf(drop.Name)
            ),
            StoreWrite.SaveDocument save => SaveDocument(save.Info, save.Text),
            _ => throw new ArgumentException($"{write.GetType().Name} is not a known write.", nameof(write)),
        };

    private static NpgsqlBatchCommand Append(StoreWrite.Append append, int lease) =>
        Command(
            """
            SELECT CASE
                WHEN NOT fairdice.holds($1) THEN ''
                WHEN fairdice.append($2, $3, $4, $5, $6, $7::text) THEN ''
                ELSE fairdice.lose($1) END
            """,
            lease,
            KeyOf(append.Game),
            append.Table,
            append.Position,
            Encoding.UTF8.GetBytes(append.Entry),
            append.Closes,
            append.Ticket
        );

    private static NpgsqlBatchCommand Enrol(StoreWrite.Enrol seat, int lease) =>
        Command(
            """
            INSERT INTO fairdice.seats (name_key, table_id, game_key)
            SELECT $2, $3, $4 WHERE fairdice.holds($1) ON CONFLICT DO NOTHING
            """,
            lease,
            KeyOf(seat.Name),
            seat.Table,
            KeyOf(seat.Game)
        );

    private static NpgsqlBatchCommand List(StoreWrite.List list, int lease) =>
        Command(
            """
            UPDATE fairdice.games SET rules = $4::text, listing = $5::text
            WHERE game_key = $2 AND table_id = $3 AND fairdice.holds($1)
            """,
            lease,
            KeyOf(list.Game),
            list.Table,
            list.Rules,
            list.Listing
        );

    private static NpgsqlBatchCommand DropJournals(StoreWrite.DropJournals drop) =>
        Command(
            """
            WITH gone AS (DELETE FROM fairdice.journal WHERE table_id = ANY ($1) RETURNING game_key, position),
                unseated AS (DELETE FROM fairdice.seats WHERE table_id = ANY ($1))
            DELETE FROM fairdice.games
            WHERE table_id = ANY ($1) AND game_key IN (SELECT game_key FROM gone WHERE position = 0)
            """,
            drop.Tables.ToArray()
        );

    private static NpgsqlBatchCommand SaveReceipt(StoredReceipt receipt, int lease) =>
        Command(
            """
            INSERT INTO fairdice.receipts (id, game_key, closed_ms, listed, people, file)
            SELECT $2, $3, $4, $5, $6, $7 WHERE fairdice.holds($1) ON CONFLICT DO NOTHING
            """,
            lease,
            receipt.Id,
            KeyOf(receipt.Game),
            receipt.Closed.ToUnixTimeMilliseconds(),
            receipt.IsListed,
            KeyOf(receipt.People),
            receipt.File
        );

    private static NpgsqlBatchCommand DropReceipts(StoreWrite.DropReceipts drop) =>
        Command("DELETE FROM fairdice.receipts WHERE closed_ms < $1", drop.ClosedBefore.ToUnixTimeMilliseconds());

    private static NpgsqlBatchCommand SaveSession(StoredSession session) =>
        Command(
            """
            INSERT INTO fairdice.sessions (name_key, name, key_hash, secret_hash, since_ms)
            VALUES ($1, $2, $3, $4::text, $5)
            ON CONFLICT (name_key) DO UPDATE SET name = $2, key_hash = $3, secret_hash = $4::text, since_ms = $5
            """,
            KeyOf(session.Name),
            session.Name,
            session.KeyHash,
            session.SecretHash,
            session.Since.ToUnixTimeMilliseconds()
        );

    private static NpgsqlBatchCommand SaveDocument(DocumentInfo info, string text) =>
        Command(
            """
            INSERT INTO fairdice.documents (kind, key, alias, summary, bytes, body)
            VALUES ($1, $2, $3, $4, $5, $6) ON CONFLICT DO NOTHING
            """,
            info.Kind,
            info.Key,
            info.Alias,
            Encoding.UTF8.GetBytes(info.Summary),
            info.Bytes,
            Encoding.UTF8.GetBytes(text)
        );

    private static NpgsqlBatchCommand Command(string sql, params object?[] values)
    {
        var command = new NpgsqlBatchCommand(sql);
        Bind(command.Parameters, values);
        return command;
    }
}
