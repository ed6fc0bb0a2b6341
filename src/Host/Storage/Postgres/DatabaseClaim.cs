using System.Data;
using Fairdice.Host.Operations;
using Npgsql;

namespace Fairdice.Host.Storage.Postgres;

/// <summary>
/// One server's right to write to the database: an advisory lock, which a cluster's nodes share. The lock lasts as long
/// as its connection, so commits go through that connection, and none can happen without it.
/// </summary>
internal sealed class DatabaseClaim(NpgsqlConnectionStringBuilder settings, bool isShared) : IDisposable
{
    // A server that has outlived a restart of PostgreSQL takes its lock back well within this.
    private const int HeadStartSeconds = 3;

    private readonly string _holder = isShared ? "cluster" : Guid.NewGuid().ToString("N");
    private NpgsqlConnection? _connection;

    /// <summary>Takes the database over from whoever last had it, and brings its schema up to date.</summary>
    public void Take()
    {
        var connection = Connect();
        connection.Scalar(
            $"""
            SELECT pg_sleep_until(pg_postmaster_start_time() + interval '{HeadStartSeconds} seconds')
            WHERE to_regclass('fairdice.version') IS NOT NULL
            """
        );
        if (!PostgresSchema.TryLockAndMigrate(connection, isShared))
        {
            throw new PlainException(
                "Another fairdice server is using that database; stop it, or run every server with --cluster."
            );
        }

        connection.Scalar($"UPDATE fairdice.claim SET holder = '{_holder}'");
    }

    /// <summary>
    /// The connection that holds the lock. After a break it is taken again, unless another server has been in.
    /// </summary>
    public NpgsqlConnection Hold()
    {
        if (_connection is { State: ConnectionState.Open })
        {
            return _connection;
        }

        try
        {
            var connection = Connect();
            bool isLocked = PostgresSchema.TryLock(connection, isShared);
            if (!_holder.Equals(connection.Scalar("SELECT holder FROM fairdice.claim")))
            {
                throw new IOException("another server has taken the database over; stop one, and restart the other");
            }

            return isLocked ? connection : throw new IOException("the database's lock is not free yet");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public void Dispose() => _connection?.Dispose();

    private NpgsqlConnection Connect()
    {
        Dispose();
        var unpooled = new NpgsqlConnectionStringBuilder(settings.ConnectionString) { Pooling = false };
        _connection = new NpgsqlConnection(unpooled.ConnectionString);
        _connection.Open();

        // Otherwise PostgreSQL would keep the lock of a server that lost its power or network for two hours.
        _connection.Scalar(
            "SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 3; SET tcp_keepalives_count = 3"
        );
        return _connection;
    }
}
