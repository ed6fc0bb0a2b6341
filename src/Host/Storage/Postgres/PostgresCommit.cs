using Fairdice.Protocol;
using Npgsql;

namespace Fairdice.Host.Storage.Postgres;

/// <summary>
/// One commit. It is one round trip and ends by itself, so a node that freezes holds no lock on a row.
/// </summary>
internal static class PostgresCommit
{
    private const int NoLease = 0;

    public static void Run(NpgsqlBatch batch, IReadOnlyList<StoreWrite> writes)
    {
        // The database knows a lease by a number, which counts from 1 within the commit.
        var leases = new OrderedDictionary<Lease, int>();
        foreach (var write in writes.Where(write => write.Lease?.IsLost != true))
        {
            batch.BatchCommands.Add(PostgresWrites.CommandFor(write, NumberOf(write.Lease, leases)));
        }

        foreach (int lost in ExecuteAndFindLost(batch))
        {
            if (lost == NoLease)
            {
                throw new InvalidOperationException("another server has written to this database's tables");
            }

            leases.GetAt(lost - 1).Key.Lose();
        }
    }

    private static int NumberOf(Lease? lease, OrderedDictionary<Lease, int> leases)
    {
        if (lease is null)
        {
            return NoLease;
        }

        leases.TryAdd(lease, leases.Count + 1);
        return leases[lease];
    }

    private static IEnumerable<int> ExecuteAndFindLost(NpgsqlBatch batch)
    {
        batch.BatchCommands.Add(new NpgsqlBatchCommand("SELECT current_setting('fairdice.lost', true)"));
        using var results = batch.ExecuteReader();
        string last;
        do
        {
            last = results.Read() && !results.IsDBNull(0) ? results.GetString(0) : "";
        } while (results.NextResult());

        return last.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(number => Decimals.Read(number)!.Value);
    }
}
