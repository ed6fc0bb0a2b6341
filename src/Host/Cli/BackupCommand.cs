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
            string from = parsed.GetValue(data) ?? terminal.Variable("FAIRDICE_DATA") ?? DataFolder.DefaultPath;
            string to = parsed.GetRequiredValue(target);
            Check(from, to);
            Copy(from, to);
            terminal.Out.WriteLine(
                $"Backed up to {to}. It holds the signing key and live tables' secrets, so keep it private."
            );
        });
        return command;
    }

    private static void Check(string from, string to)
    {
        if (!File.Exists(Path.Combine(from, DataFolder.DatabaseName)))
        {
            throw new PlainException($"There is no database in {from}; name the data folder with --data.");
        }

        if (Directory.Exists(to) && Directory.EnumerateFileSystemEntries(to).Any())
        {
            throw new PlainException($"{to} is not empty; name a new folder.");
        }

        DataFolder.CheckWhole(from);
    }

    private static void Copy(string from, string to)
    {
        string database = Path.Combine(from, DataFolder.DatabaseName);
        try
        {
            SqliteSchema.Inspect(database);
            using var folder = DataFolder.Open(to);
            DataFolder.OpenPrivate(folder.DatabasePath, FileMode.CreateNew).Dispose();
            using (var source = SqliteSchema.Connect(database, SqliteOpenMode.ReadOnly))
            using (var copy = SqliteSchema.Connect(folder.DatabasePath, SqliteOpenMode.ReadWrite))
            {
                source.BackupDatabase(copy);
                MarkAsCopy(copy);
            }

            // The key comes last, so that a backup that was cut short before its mark cannot be served.
            File.Copy(Path.Combine(from, DataFolder.KeyName), Path.Combine(to, DataFolder.KeyName));
        }
        catch (Exception problem) when (problem is SqliteException or IOException or UnauthorizedAccessException)
        {
            throw new PlainException($"The backup to {to} failed and is not usable: {problem.Message}");
        }
    }

    // Not through the store, which would upgrade the schema of a backup that is taken in order to go back.
    private static void MarkAsCopy(SqliteConnection copy) =>
        copy.Scalar(
            $"""
            INSERT OR IGNORE INTO documents (kind, key, alias, summary, bytes, text)
            VALUES ('{Restoration.Mark.Info.Kind}', '{Restoration.Mark.Info.Key}', '', '', 0, '')
            """
        );
}
