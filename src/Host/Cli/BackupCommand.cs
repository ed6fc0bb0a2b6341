using System.CommandLine;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Sqlite;
using Microsoft.Data.Sqlite;

namespace Fairdice.Host.Cli;

/// <summary><c>fairdice backup</c>: a consistent copy of a data folder, whether or not its server is running.</summary>
internal static class BackupCommand
{
    public static Command Create(Terminal terminal)
    {
        var target = new Argument<string>("folder")
        {
            Description = "A new or empty folder. It becomes a data folder that `serve --data` can use.",
        };
        var data = ClientFlags.Text(
            "--data",
            "DIR",
            "The data folder to copy. [default: FAIRDICE_DATA, or the one that serve uses]"
        );
        var command = new Command("backup", "Copy the database and the signing key, even while the server runs.")
        {
            target,
            data,
        };
        command.SetAction(parsed =>
        {
            string to = parsed.GetRequiredValue(target);
            Copy(parsed.GetValue(data) ?? terminal.Variable("FAIRDICE_DATA") ?? DataFolder.DefaultPath, to);
            terminal.Out.WriteLine(
                $"Backed up to {to}. It holds the signing key and live tables' secrets, so keep it private."
            );
        });
        return command;
    }

    private static void Copy(string from, string to)
    {
        string database = Path.Combine(from, DataFolder.DatabaseName);
        if (!File.Exists(database) || (Directory.Exists(to) && Directory.EnumerateFileSystemEntries(to).Any()))
        {
            throw new PlainException(
                File.Exists(database)
                    ? $"{to} is not empty; name a new folder."
                    : $"There is no database in {from}; name the data folder with --data."
            );
        }

        try
        {
            SqliteSchema.Inspect(database);
            using var folder = DataFolder.Open(to);
            DataFolder.OpenPrivate(folder.DatabasePath, FileMode.CreateNew).Dispose();
            using (var source = SqliteSchema.Connect(database, SqliteOpenMode.ReadOnly))
            using (var copy = SqliteSchema.Connect(folder.DatabasePath, SqliteOpenMode.ReadWrite))
            {
                source.BackupDatabase(copy);
            }

            if (File.Exists(Path.Combine(from, DataFolder.KeyName)))
            {
                File.Copy(Path.Combine(from, DataFolder.KeyName), Path.Combine(to, DataFolder.KeyName));
            }
        }
        catch (Exception problem) when (problem is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new PlainException($"The backup to {to} failed and is not usable: {problem.Message}");
        }
    }
}
