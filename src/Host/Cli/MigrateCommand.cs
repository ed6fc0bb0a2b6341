using System.CommandLine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Engine.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Fairdice.Host.Storage.Sqlite;

namespace Fairdice.Host.Cli;

/// <summary>
/// <c>fairdice migrate</c>: copies a data folder into PostgreSQL. The folder keeps all that it had, and a run that was
/// cut short can be repeated.
/// </summary>
internal static class MigrateCommand
{
    public static Command Create(Terminal terminal)
    {
        var data = ClientFlags.Text(
            "--data",
            "DIR",
            "The data folder, whose server must be stopped. [default: FAIRDICE_DATA, or the one that serve uses]"
        );
        var database = ClientFlags.Text(
            "--database",
            "CONNECTION",
            "The PostgreSQL database to fill. [or FAIRDICE_DATABASE]"
        );
        var command = new Command(
            "migrate",
            "Copy a data folder's tables, receipts, grammars, names and key into PostgreSQL."
        )
        {
            data,
            database,
        };
        var games = new GamesFlag(command, terminal);
        command.SetAction(parsed =>
        {
            string folder = parsed.GetValue(data) ?? terminal.Variable("FAIRDICE_DATA") ?? DataFolder.DefaultPath;
            string connection = parsed.GetValue(database)
                ?? terminal.Variable("FAIRDICE_DATABASE")
                ?? throw new PlainException("Name the database to fill with --database.", CommandLine.UsageExitCode);
            try
            {
                terminal.Out.WriteLine(Copy(folder, connection, games.Load(parsed)));
            }
            catch (System.Data.Common.DbException problem)
            {
                throw new PlainException(
                    $"The copy stopped ({problem.Message.Split('\n')[0].TrimEnd('.')}); run the same command again to finish it."
                );
            }
        });
        return command;
    }

    private static string Copy(string path, string connection, KnownGames games)
    {
        if (!File.Exists(Path.Combine(path, DataFolder.DatabaseName)))
        {
            throw new PlainException($"There is no database in {path}; name the data folder with --data.");
        }

        var folder = DataFolder.OpenToServe(path, needsKey: true);
        using var from = new SqliteStore(folder);
        using var to = new PostgresStore(new PostgresDatabase(connection, isShared: false));
        byte[] key = folder.ReadSigningKey()!;
        byte[]? keyThere = to.FindSigningKey();
        if (keyThere?.SequenceEqual(key) == false)
        {
            throw new PlainException(
                "That database already belongs to a server with another signing key; use an empty one."
            );
        }

        PostgresOrigin.BeginMigrating(to.Database);
        if (keyThere is null)
        {
            // If the folder has been copied to another database before, play may have gone on there.
            MigratedFolder.MarkIfReused(path, from);
        }

        to.LoadSigningKey(key);
        MigratedFolder.LeaveNote(path);
        var (sessions, receipts) = CopyRecords(from, to);
        int tables = CopyTables(from, to, new SigningKey(key), games);
        PostgresOrigin.FinishMigrating(to.Database);
        return $"Copied {tables} tables, {receipts} receipts, {sessions} sessions, the grammars and the signing key. "
            + $"Serve from the database from now on, not from {path}.";
    }

    private static (int Sessions, int Receipts) CopyRecords(SqliteStore from, PostgresStore to)
    {
        int sessions = 0;
        int receipts = 0;
        foreach (var page in from.Export())
        {
            to.Commit(page);
            sessions += page.Count(write => write is StoreWrite.SaveSession);
            receipts += page.Count(write => write is StoreWrite.SaveReceipt);
        }

        return (sessions, receipts);
    }

    private static int CopyTables(SqliteStore from, PostgresStore to, SigningKey key, KnownGames games)
    {
        int tables = 0;
        foreach (long id in from.Tables.All().Select(card => card.Id))
        {
            List<string> entries = [.. from.Tables.ReadJournal(id).Select(entry => entry.Text)];
            CopyJournal(id, entries, Replay(entries, key, games), to);
            tables++;
        }

        return tables;
    }

    private static Table Replay(List<string> entries, SigningKey key, KnownGames games)
    {
        try
        {
            return Table.Replay(entries, key, games: games);
        }
        catch (FormatException problem)
        {
            throw new PlainException($"{problem.Message} If it plays a plug-in, run this again with --games.");
        }
    }

    private static void CopyJournal(long id, List<string> entries, Table table, PostgresStore to)
    {
        var lease = new Lease();
        StoreWrite AppendOf(string entry, int position) =>
            new StoreWrite.Append(id, table.Setup.Game, position, entry)
            {
                Closes = position == entries.Count - 1 && table.Stage == Stage.Closed,
                Lease = lease,
            };

        to.Commit([.. entries.Select(AppendOf)]);
        if (lease.IsLost)
        {
            throw new PlainException(
                $"The database already has another table called {table.Setup.Game}; use an empty one."
            );
        }
    }
}
