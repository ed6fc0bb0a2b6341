using System.CommandLine;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Fairdice.Host.Storage.Sqlite;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice restored</c>: says what a server cannot tell for itself about a copy of its data.</summary>
internal static class RestoredCommand
{
    public static Command Create(Terminal terminal)
    {
        var data = ClientFlags.Text("--data", "DIR", "The data folder that is a copy.");
        var database = ClientFlags.Text(
            "--database",
            "CONNECTION",
            "The PostgreSQL database that is a copy. [or FAIRDICE_DATABASE]"
        );
        var moved = new Option<bool>("--moved")
        {
            Description =
                "Keep the tables instead: the original was stopped before it was copied, and never runs again.",
        };
        var command = new Command(
            "restored",
            "Before serving from a snapshot or a copy by hand: end its open tables, whose secrets may be out."
        )
        {
            data,
            database,
            moved,
        };
        command.SetAction(parsed =>
        {
            string? folder = parsed.GetValue(data);
            string? connection = parsed.GetValue(database)
                ?? (folder is null ? terminal.Variable("FAIRDICE_DATABASE") : null);
            if (folder is null == connection is null)
            {
                throw new PlainException("Name the copy with either --data or --database.", CommandLine.UsageExitCode);
            }

            using IStore store = folder is null ? OpenDatabase(connection!) : OpenFolder(folder);
            bool isMoved = parsed.GetValue(moved);
            store.Commit([isMoved ? Restoration.Unmark : Restoration.Mark]);
            terminal.Out.WriteLine(
                isMoved ? "Its open tables will go on." : "Its open tables will end, and blame nobody."
            );
        });
        return command;
    }

    private static SqliteStore OpenFolder(string path)
    {
        if (!File.Exists(Path.Combine(path, DataFolder.DatabaseName)))
        {
            throw new PlainException($"There is no database in {path}.");
        }

        return new SqliteStore(DataFolder.OpenToServe(path, needsKey: true));
    }

    private static PostgresStore OpenDatabase(string connection)
    {
        var database = new PostgresDatabase(connection, isShared: false);
        PostgresOrigin.ForgetNodes(database.Claim.Hold());
        return new PostgresStore(database);
    }
}
