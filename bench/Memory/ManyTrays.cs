using System.Diagnostics;
using Fairdice.Bench.Processes;
using Fairdice.Bench.Speed;
using Fairdice.Protocol;

namespace Fairdice.Bench.Memory;

/// <summary>A great many open trays on one small server, opened by clients like any others.</summary>
internal sealed class ManyTrays : Measurement
{
    private const int TraysEach = 100;
    private const int OpenersAtOnce = 50;
    private const int BusyTrays = 1000;
    private const int ColdTrays = 300;
    private const double MostColdMilliseconds = 20;

    public override string Name => "trays";

    public override string Summary =>
        "[N [FOLDER]]: 1,000,000 open trays under a heap of 512 MiB. It goes on from those that FOLDER holds.";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        int trays = Decimals.Read(arguments.FirstOrDefault()) ?? 1_000_000;
        using var server = await Served.OnSmallHeapAsync(
            arguments.ElementAtOrDefault(1),
            "--max-tables",
            $"{2 * trays}"
        );
        await FillAsync(server, trays);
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
        await busy.RunAsync(turns: 20);
        Comparison.Print("flat out", await busy.RunAsync(turns: 20));

        using var stopping = new CancellationTokenSource();
        var rolling = busy.RunAtPaceAsync(TimeSpan.FromSeconds(1), stopping.Token);
        double[] waits = [.. (await RollAtColdTraysAsync(server, trays)).Order()];
        await stopping.CancelAsync();
        await rolling;
        double p99 = waits[waits.Length * 99 / 100];
        Console.WriteLine(
            $"a cold tray's first roll, while {BusyTrays} roll once a second: p50 {Median(waits):F1} ms, p99 {p99:F1} ms; "
                + $"{server.PeakResidentBytes >> 20} MiB resident at most"
        );
        return Median(starts) < 1 && p99 < MostColdMilliseconds;
    }

    /// <summary>Each tray gets a member and a roll, and has gone to sleep when this returns.</summary>
    private static async Task FillAsync(Served server, int trays)
    {
        int had = (int)await server.MetricAsync("tables_open");
        if (had >= trays)
        {
            return;
        }

        var clock = Stopwatch.StartNew();
        int firstOpener = Math.Max((had / TraysEach) - OpenersAtOnce, 0);
        await Parallel.ForAsync(
            firstOpener,
            trays / TraysEach,
            new ParallelOptions { MaxDegreeOfParallelism = OpenersAtOnce },
            async (opener, _) =>
            {
                using var glutton = await Glutton.ConnectAsync(server["text"]);
                var lines = Enumerable
                    .Range(opener * TraysEach, TraysEach)
                    .Select(tray => $"new tray game=t{tray}\r\njoin request trust\r\nroll d6");
                await glutton.DoAsync(lines);
            }
        );
        Console.WriteLine(
            $"{await server.MetricAsync("tables_open") - had} trays opened in {clock.Elapsed.TotalSeconds:F0} s and {server.Cpu.TotalSeconds:F0} s of CPU, "
                + $"with {server.PeakResidentBytes >> 20} MiB resident at most"
        );
        while (await server.MetricAsync("tables_awake") > 0)
        {
            await Task.Delay(TimeSpan.FromSeconds(1));
        }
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
            await link.SendAsync($"G t{Random.Shared.Next(trays)} | P join request trust\r\nroll d6");
            await link.ReadUntilAsync("P total ");
            waits.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
        }

        return waits;
    }
}
