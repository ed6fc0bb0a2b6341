using System.Diagnostics;
using System.Security.Cryptography;
using Fairdice.Bench.Processes;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Sqlite;

namespace Fairdice.Bench.Memory;

/// <summary>A start takes no longer, and no more memory, for all that the store holds.</summary>
internal sealed class FullStart : Measurement
{
    private const int Sessions = 100;
    private const int TablesEach = 1000;
    private const int Receipts = 10_000;
    private const int ReceiptBytes = 100_000;

    public override string Name => "start";

    public override string Summary =>
        "launch to ready with 100,000 open tables and 1 GB of receipts, under a heap of 512 MiB";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        using var server = await Served.OnSmallHeapAsync();
        var empty = server.StartTime;
        var clock = Stopwatch.StartNew();
        string[] keys = await Task.WhenAll(
            Enumerable.Range(0, Sessions).Select(session => OpenTablesAsync(server, session))
        );
        Console.WriteLine(
            $"{Sessions * TablesEach} tables opened in {clock.Elapsed.TotalSeconds:F0} s, with {server.PeakResidentBytes >> 20} MiB resident at most"
        );
        while (await server.MetricAsync("tables_awake") > 0)
        {
            await Task.Delay(TimeSpan.FromSeconds(1));
        }

        await server.RestartAsync(whileDown: () => AddReceipts(server.DataPath));
        var starts = new List<double>();
        for (int run = 0; run < 5; run++)
        {
            await server.RestartAsync();
            starts.Add(server.StartTime.TotalSeconds);
        }

        Console.WriteLine(
            $"ready in {Median(starts):F2} s ({empty.TotalSeconds:F2} s when empty), with {await server.MetricAsync("tables_open")} tables open, "
                + $"{await server.MetricAsync("tables_rebuilt_total")} replayed and {server.ResidentBytes >> 20} MiB resident"
        );
        await MeasureColdTablesAsync(server, keys[0]);
        return Median(starts) < 1;
    }

    private static async Task<string> OpenTablesAsync(Served server, int session)
    {
        using var glutton = await Glutton.ConnectAsync(server["text"]);
        await glutton.DoAsync(
            Enumerable.Range(0, TablesEach).Select(table => $"play rolls game=t{session}-{table}\r\nroll d6")
        );
        return glutton.Latest("welcome")![^64..];
    }

    private static void AddReceipts(string folder)
    {
        using var store = new SqliteStore(DataFolder.Open(folder));
        byte[] file = RandomNumberGenerator.GetBytes(ReceiptBytes);
        foreach (int[] numbers in Enumerable.Range(0, Receipts).Chunk(100))
        {
            store.Commit([
                .. numbers.Select(number => new StoreWrite.SaveReceipt(
                    new StoredReceipt($"{number:x32}", $"r{number}", DateTimeOffset.UtcNow, IsListed: true, "", file)
                )),
            ]);
        }
    }

    private static async Task MeasureColdTablesAsync(Served server, string key)
    {
        using var link = await LineSocket.ConnectAsync(server["text"]);
        var waits = new List<double>();
        for (int table = 0; table < 200; table++)
        {
            long began = Stopwatch.GetTimestamp();
            await link.DoAsync($"watch t1-{table}");
            waits.Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds);
        }

        var clock = Stopwatch.StartNew();
        await link.DoAsync($"rejoin {key}");
        Console.WriteLine(
            $"a sleeping table's first command: {Median(waits):F1} ms; a rejoin at {TablesEach} of them: {clock.Elapsed.TotalSeconds:F2} s"
        );
    }
}
