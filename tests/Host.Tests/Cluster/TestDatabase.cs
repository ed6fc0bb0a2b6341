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
            $"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = '{_name}'"
        );

    /// <summary>With the real <c>pg_dump</c> and <c>psql</c>.</summary>
    public async Task DumpIntoAsync(TestDatabase copy)
    {
        var server = new NpgsqlConnectionStringBuilder(_admin);
        var run = await OutsideProgram.RunAsync(
            [
                "/bin/sh",
                "-c",
                $"\"$0\" {_name} | \"$1\" -q {copy._name}",
                OutsideProgram.Require("pg_dump"),
                OutsideProgram.Require("psql"),
            ],
            ("PGHOST", server.Host!),
            ("PGPORT", $"{server.Port}"),
            ("PGUSER", server.Username ?? ""),
            ("PGPASSWORD", server.Password ?? "")
        );
        Assert.Equal((0, ""), (run.ExitCode, run.Error));
    }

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
