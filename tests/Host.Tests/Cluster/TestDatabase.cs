using Npgsql;

namespace Fairdice.Host.Tests.Cluster;

/// <summary>
/// A fresh database on the PostgreSQL server that FAIRDICE_TEST_POSTGRES names. Without one, the test is skipped.
/// </summary>
internal sealed class TestDatabase : IDisposable
{
    private readonly string _admin = Require("FAIRDICE_TEST_POSTGRES", "a PostgreSQL server");
    private readonly string _name = $"fairdice_test_{Guid.NewGuid():N}";

    public TestDatabase() => Run(_admin, $"CREATE DATABASE {_name}");

    public string Connection => new NpgsqlConnectionStringBuilder(_admin) { Database = _name }.ConnectionString;

    public void Run(string sql) => Run(Connection, sql);

    /// <summary>Cuts every connection to the database, and refuses new ones until <see cref="ComeBack"/>.</summary>
    public void GoAway() =>
        Run(
            _admin,
            $"ALTER DATABASE {_name} ALLOW_CONNECTIONS false",
            $"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{_name}'"
        );

    public void ComeBack() => Run(_admin, $"ALTER DATABASE {_name} ALLOW_CONNECTIONS true");

    public void Dispose() => Run(_admin, $"DROP DATABASE {_name} WITH (FORCE)");

    private static string Require(string variable, string what)
    {
        string? value = Environment.GetEnvironmentVariable(variable);
        Skip.If(string.IsNullOrEmpty(value), $"This needs {what}, named in {variable}; .ci/run starts one.");
        return value;
    }

    private static void Run(string database, params string[] statements)
    {
        using var connection = new NpgsqlConnection($"{database};Pooling=false");
        connection.Open();
        foreach (string sql in statements)
        {
            using var command = new NpgsqlCommand(sql, connection);
            command.ExecuteNonQuery();
        }
    }
}
