using System.Text;
using Fairdice.Host.Operations;
using Npgsql;

namespace Fairdice.Host.Storage.Postgres;

/// <summary>
/// The connections to one PostgreSQL database, whose schema is ready. Parameters are <c>$1</c>, <c>$2</c> and so on.
/// </summary>
internal sealed class PostgresDatabase : IDisposable
{
    /// <param name="connection">Npgsql's <c>Host=...;Database=...</c>, or a <c>postgres://</c> URL.</param>
    /// <param name="isShared">Whether other nodes of a cluster may be using it too.</param>
    public PostgresDatabase(string connection, bool isShared)
    {
        try
        {
            var settings = ConnectionString.Parse(connection);
            Source = NpgsqlDataSource.Create(settings);

            Claim = new DatabaseClaim(settings, isShared);
            Claim.Take();
        }
        catch (Exception problem)
        {
            Dispose();

            throw Explain(problem);
        }
    }

    public NpgsqlDataSource Source { get; }

    public DatabaseClaim Claim { get; }

    public static string KeyOf(string name) => name.ToLowerInvariant();

    public static string TextOf(NpgsqlDataReader row, int column) =>
        Encoding.UTF8.GetString(row.GetFieldValue<byte[]>(column));

    public static void Bind(NpgsqlParameterCollection parameters, params object?[] values) =>
        Array.ForEach(values, value => parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value }));

    public List<T> Query<T>(Func<NpgsqlDataReader, T> read, string sql, params object?[] values)
    {
        using var command = Source.CreateCommand(sql);
        Bind(command.Parameters, values);
        using var rows = command.ExecuteReader();
        var found = new List<T>();
        while (rows.Read())
        {
            found.Add(read(rows));
        }

        return found;
    }

    public async Task<List<T>> QueryAsync<T>(Func<NpgsqlDataReader, T> read, string sql, params object?[] values)
    {
        await using var command = Source.CreateCommand(sql);
        Bind(command.Parameters, values);
        await using var rows = await command.ExecuteReaderAsync();
        var found = new List<T>();
        while (await rows.ReadAsync())
        {
            found.Add(read(rows));
        }

        return found;
    }

    public void Dispose()
    {
        Claim?.Dispose();
        Source?.Dispose();
    }

    // A parser's message may quote the string, and the string may hold a password.
    private static PlainException Explain(Exception problem) =>
        problem switch
        {
            PlainException plain => plain,
            NpgsqlException => new($"Cannot use the database: {problem.Message.Split('\n')[0].TrimEnd('.', '\r')}."),
            _ => new(
                "--database must look like Host=db;Database=fairdice;Username=me;Password=pw, or postgres://me:pw@db/fairdice."
            ),
        };
}
