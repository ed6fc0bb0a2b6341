using System.Data.Common;
using Fairdice.Host.Storage.Postgres;
using Npgsql;

namespace Fairdice.Host.Cluster;

/// <summary>
/// The database as grains ask it. Its failure is an <see cref="IOException"/>, which can travel between nodes and is
/// retried.
/// </summary>
internal sealed class ClusterDatabase(PostgresDatabase database)
{
    public async Task<List<T>> QueryAsync<T>(Func<NpgsqlDataReader, T> read, string sql, params object?[] values)
    {
        try
        {
            return await database.QueryAsync(read, sql, values);
        }
        catch (DbException problem)
        {
            throw new IOException(problem.Message);
        }
    }

    public Task<List<string>> TextsAsync(string sql, params object?[] values) =>
        QueryAsync(row => row.GetString(0), sql, values);

    public async Task<long> NumberAsync(string sql, params object?[] values) =>
        (await QueryAsync(row => row.GetInt64(0), sql, values))[0];

    public Task RunAsync(string sql, params object?[] values) => QueryAsync(_ => 0, sql, values);
}
