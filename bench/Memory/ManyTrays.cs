using System.Diagnostics;
using Fairdice.Bench.Processes;
using Fairdice.Bench.Speed;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Sqlite;
using Fairdice.Protocol;
using Microsoft.Data.Sqlite;

namespace Fairdice.Bench.Memory;

/// <summary>A great many open trays on one small server.</summary>
internal sealed class ManyTrays : Measurement
{
    private const int Originals = 1000;
    private const int BusyTrays = 1000;
    private const int ColdTrays = 300;
    private const double MostColdMilliseconds = 20;

    public override string Name => "trays";

    public override string Summary =>
        "[N [FOLDER]]: 1,000,000 open trays under a heap of 512 MiB. FOLDER keeps them for another run.";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        int trays = Decimals.Read(arguments.FirstOrDefault()) ?? 1_000_000;
        using var server = await Served.OnSmallHeapAsync(
            arguments.ElementAtOrDefault(1),
            "--max-tables",
            $"{2 * trays}"
        );
        if (await server.MetricAsync("tables_open") == 0)
        {
            await OpenOriginalsAsync(server);
            await server.RestartAsync(whileDown: () => Multiply(server.DataPath, (trays / Originals) - 1));
        }

        var starts = new List<double>();
        for (int run = 0; run < Comparison.Runs; run++)
        {
            await server.RestartAsync();
            starts.Add(server.StartTime.TotalSeconds);
        }

        long stored = new DirectoryInfo(server.DataPath).EnumerateFiles().Sum(file => file.Length);
        Console.WriteLine(
            $"ready in {Median(starts):F2} s, with {await server.MetricAsync("tables_open")} trays open, "
                + $"{server.ResidentBytes >> 20} MiB resident and {stored / 1e9:F1} GB on disk"
        );

        int first = Random.Shared.Next(1, 1_000_000) * BusyTrays;
        using var busy = await TurnTaking.OpenAsync(
            [server],
            group => FairdiceGroups.TrayAsync(server["text"], first + group),
            hearsOwn: true,
            BusyTrays
        );
        await busy.FallOutOfStepAsync();
        await busy.RunAsync(turns: 14);
        Comparison.Print("flat out", await busy.RunAsync(turns: 10));

        using var stopping = new CancellationTokenSource();
        var rolling = busy.RunAtPaceAsync(TimeSpan.FromSeconds(1), stopping.Token);
        double[] waits = [.. (await RollAtColdTraysAsync(server, trays)).Order()];
        await stopping.CancelAsync();
        await rolling;
        double p99 = waits[waits.Length * 99 / 100];
        Console.WriteLine(
            $"a cold tray's first roll, while {BusyTrays} roll once a second: p50 {Median(waits):F1} ms, p90 {waits[waits.Length * 9 / 10]:F1} ms, p99 {p99:F1} ms; "
                + $"{server.PeakResidentBytes >> 20} MiB resident at most, and {await server.MetricAsync("tables_rebuilt_total")} trays read back"
        );
        return Median(starts) < 1 && p99 < MostColdMilliseconds;
    }

    /// <summary>Each tray gets a member and a roll, and has gone to sleep when this returns.</summary>
    private static async Task OpenOriginalsAsync(Served server)
    {
        using var glutton = await Glutton.ConnectAsync(server["text"]);
        await glutton.DoAsync(
            Enumerable.Range(0, Originals).Select(tray => $"new tray game=t{tray}\r\njoin request trust\r\nroll d6")
        );
        while (await server.MetricAsync("tables_awake") > 0)
        {
            await Task.Delay(TimeSpan.FromSeconds(1));
        }
    }

    /// <summary>
    /// Copies every row of those trays under new names, which takes a twentieth of the time that opening them would.
    /// </summary>
    private static void Multiply(string folder, int copies)
    {
        using var data = DataFolder.Open(folder);
        using var database = SqliteSchema.Connect(data.DatabasePath, SqliteOpenMode.ReadWrite);
        database.Scalar(
            $"""
            PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -500000;
            {SqliteSchema.FileJournal}
            CREATE TEMP TABLE copies AS
                WITH RECURSIVE counting(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM counting WHERE n < {copies})
                SELECT n FROM counting;
            INSERT INTO tables (table_id, game_key, run, due_ms, watchful, bytes, rules, takes_players, listing)
                SELECT table_id + n, game_key || '-' || n, run, due_ms, watchful, bytes, rules, takes_players,
                    replace(listing, ' ' || lower(game_key) || ' ', ' ' || lower(game_key) || '-' || n || ' ')
                FROM tables CROSS JOIN copies;
            INSERT INTO filed_journal
                SELECT table_id + n, position, iif(position = 0, json_set(entry, '$.game', (entry ->> 'game') || '-' || n), entry)
                FROM filed_journal CROSS JOIN copies;
            INSERT INTO seats (name_key, table_id) SELECT name_key || '-' || n, table_id + n FROM seats CROSS JOIN copies;
            INSERT INTO ledger SELECT substr(id, 1, 24) || printf('%08x', n), number, entry FROM ledger CROSS JOIN copies;
            """
        );
        database.Close();

        // Otherwise the server's first commit would wait for all of this to reach the disk.
        using var file = File.Open(data.DatabasePath, FileMode.Open);
        file.Flush(flushToDisk: true);
    }

    /// <summary>From asking to join a tray that is on disk alone, to the total of a roll there.</summary>
    private static async Task<List<double>> RollAtColdTraysAsync(Served server, int trays)
    {
        using var link = await LineSocket.ConnectAsync(server["text"]);
        await link.DoAsync($"login cold{Random.Shared.Next()}");
        var waits = new List<double>();
        while (waits.Count < ColdTrays)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(50));
            long began = Stopwatch.GetTimestamp();
            await link.SendAsync(
                $"G t{Random.Shared.Next(Originals)}-{Random.Shared.Next(1, trays / Originals)} | P join request trust\r\nroll d6"
            );
            await link.ReadUntilAsync("P total ");
            waits.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
        }

        return waits;
    }
}
