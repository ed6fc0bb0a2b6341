using Fairdice.Host.Operations;
using Npgsql;

namespace Fairdice.Host.Storage.Postgres;

/// <summary>Where a database's contents came from: a dump, a data folder, or its own servers.</summary>
internal static class PostgresOrigin
{
    /// <summary>
    /// Marks a database that was loaded from a dump as restored. It also forgets the original's nodes and their key,
    /// or its own nodes would join them.
    /// </summary>
    public static void NoticeRestore(NpgsqlConnection connection)
    {
        object? rewritten = connection.Scalar(
            """
            UPDATE fairdice.origin SET table_oid = tableoid, written_by = txid_current() % 4294967296
            WHERE table_oid <> tableoid OR written_by <> xmin::text::bigint RETURNING true
            """
        );
        if (rewritten is not null)
        {
            using var batch = connection.CreateBatch();
            batch.BatchCommands.Add(PostgresWrites.CommandFor(Restoration.Mark, lease: 0));
            batch.ExecuteNonQuery();
            ForgetNodes(connection);
        }
    }

    public static void ForgetNodes(NpgsqlConnection connection) =>
        connection.Scalar("DELETE FROM fairdice.nodes; UPDATE fairdice.membership SET node_key = NULL");

    public static void BeginServing(PostgresDatabase database)
    {
        if (!TryEnterStage(database, "served", unless: "migrating"))
        {
            throw new PlainException(
                "A `fairdice migrate` into that database was cut short; run it again to finish it."
            );
        }
    }

    /// <summary>
    /// A second copy would take finished tables and replaced session keys back to what the folder has.
    /// </summary>
    public static void BeginMigrating(PostgresDatabase database)
    {
        if (!TryEnterStage(database, "migrating", unless: "served"))
        {
            throw new PlainException(
                "A server has already run on that database, so a copy into it would undo play; use an empty one."
            );
        }
    }

    public static void FinishMigrating(PostgresDatabase database) => TryEnterStage(database, "new", unless: "served");

    private static bool TryEnterStage(PostgresDatabase database, string stage, string unless) =>
        database
            .Query(_ => true, "UPDATE fairdice.claim SET stage = $1 WHERE stage <> $2 RETURNING true", stage, unless)
            .Count > 0;
}
