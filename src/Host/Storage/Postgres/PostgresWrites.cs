using System.Text;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;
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
            StoreWrite.Unseat seat => Unseat(seat, lease),
            StoreWrite.Mark mark => Mark(mark.Card, mark.Listing, mark.Entries, lease),
            StoreWrite.SavePage save => SavePage(save.Table, save.Page, lease),
            StoreWrite.PutLedger put => PutLedger(put.Id, put.Entry, lease),
            StoreWrite.TrimJournal trim => TrimJournal(trim, lease),
            StoreWrite.DropJournals drop => DropJournals(drop),
            StoreWrite.SaveReceipt save => SaveReceipt(save.Receipt, lease),
            StoreWrite.DropReceipts drop => DropReceipts(drop),
            StoreWrite.SaveSession save => SaveSession(save.Session),
            StoreWrite.TouchSession touch => TouchSession(touch),
            StoreWrite.DropSession drop => DropSession(drop),
            StoreWrite.DropDocument drop => DropDocument(drop),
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

    private static NpgsqlBatchCommand Unseat(StoreWrite.Unseat seat, int lease) =>
        Command(
            "DELETE FROM fairdice.seats WHERE name_key = $2 AND table_id = $3 AND fairdice.holds($1)",
            lease,
            KeyOf(seat.Name),
            seat.Table
        );

    // A card from a node that has not seen the whole journal is out of date.
    private static NpgsqlBatchCommand Mark(TableCard card, TableListing? listing, int? entries, int lease) =>
        Command(
            """
            UPDATE fairdice.tables SET run = $3::bigint, due_ms = $4::bigint, closed = $5, watchful = $6, bytes = $7,
                rules = $8::text, takes_players = $9, listing = $10::text, work_ms = $11
            WHERE table_id = $2 AND fairdice.holds($1)
                AND NOT EXISTS (SELECT FROM fairdice.journal WHERE table_id = $2 AND position >= $12::int)
            """,
            lease,
            card.Id,
            card.Run,
            card.Due?.ToUnixTimeMilliseconds(),
            card.IsClosed,
            card.IsWatchful,
            card.Bytes,
            listing?.Terms["rules"],
            listing?.IsOpen == true,
            listing?.ToString(),
            (long)card.Work.TotalMilliseconds,
            entries
        );

    private static NpgsqlBatchCommand SavePage(long table, ScrollPage page, int lease) =>
        Command(
            "INSERT INTO fairdice.pages SELECT $2, $3, $4, $5, $6 WHERE fairdice.holds($1) ON CONFLICT DO NOTHING",
            lease,
            table,
            (int)page.Kind,
            page.End,
            page.Count,
            Encoding.UTF8.GetBytes(page.Text)
        );

    private static NpgsqlBatchCommand PutLedger(string id, LedgerEntry entry, int lease) =>
        Command(
            """
            INSERT INTO fairdice.ledger SELECT $2, $3, $4 WHERE fairdice.holds($1)
            ON CONFLICT (id, number) DO UPDATE SET entry = $4
            """,
            lease,
            id,
            entry.Number,
            Encoding.UTF8.GetBytes(entry.Text)
        );

    private static NpgsqlBatchCommand TrimJournal(StoreWrite.TrimJournal trim, int lease) =>
        Command(
            "DELETE FROM fairdice.journal WHERE table_id = $2 AND position >= $3 AND position < $4 AND fairdice.holds($1)",
            lease,
            trim.Table,
            trim.From,
            trim.Before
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

    // A receipt stays until its ledger has gone, since nothing else leads to that.
    private static NpgsqlBatchCommand DropReceipts(StoreWrite.DropReceipts drop) =>
        Command(
            """
            WITH oldest AS (SELECT id FROM fairdice.receipts WHERE closed_ms < $1 ORDER BY closed_ms LIMIT $2),
                entries AS (DELETE FROM fairdice.ledger WHERE (id, number) IN (
                    SELECT id, number FROM fairdice.ledger JOIN oldest USING (id) LIMIT $3))
            DELETE FROM fairdice.receipts r
            WHERE id IN (SELECT id FROM oldest) AND NOT EXISTS (SELECT FROM fairdice.ledger l WHERE l.id = r.id)
            """,
            drop.ClosedBefore.ToUnixTimeMilliseconds(),
            StoreWrite.DropReceipts.MostReceipts,
            StoreWrite.DropReceipts.MostLedgerEntries
        );

    private static NpgsqlBatchCommand TouchSession(StoreWrite.TouchSession touch) =>
        Command("UPDATE fairdice.sessions SET idle_since = $2 WHERE name_key = $1", KeyOf(touch.Name), touch.Time);

    private static NpgsqlBatchCommand DropSession(StoreWrite.DropSession drop) =>
        Command(
            """
            DELETE FROM fairdice.sessions
            WHERE name_key = $1 AND NOT EXISTS (SELECT FROM fairdice.seats WHERE name_key = $1)
            """,
            KeyOf(drop.Name)
        );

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

    private static NpgsqlBatchCommand DropDocument(StoreWrite.DropDocument drop) =>
        Command(
            "DELETE FROM fairdice.documents WHERE kind = $1 AND (key = $2 OR alias = $2)",
            drop.Kind,
            drop.Reference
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
