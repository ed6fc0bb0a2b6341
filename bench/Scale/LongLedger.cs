using System.Diagnostics;
using System.Globalization;
using Fairdice.Bench.Processes;

namespace Fairdice.Bench.Scale;

/// <summary>
/// Holds a tray with a long ledger against one with a short ledger, each alone on a server of its own.
/// </summary>
internal sealed class LongLedger : Measurement
{
    private const int ShortEntries = 100;
    private const int LongEntries = 1_000_000;
    private const int Batch = 50;
    private const int Joins = 201;

    // Allows for noise, and for a store's deeper index.
    private const double MostGrowth = 1.5;

    public override string Name => "ledger";

    public override string Summary => "joining a tray, and its memory, after 100 and 1,000,000 entries [ENTRIES]";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        int entries = arguments is [var count] ? int.Parse(count, CultureInfo.InvariantCulture) : LongEntries;
        using var small = await FillAsync(ShortEntries);
        using var large = await FillAsync(entries);
        Console.WriteLine($"resident after filling: {Megabytes(small):F0} and {Megabytes(large):F0} MB");

        // From here on the two have run for as long, and differ only in what they have stored.
        await small.RestartAsync();
        await large.RestartAsync();
        var times = (Small: new List<double>(), Large: new List<double>());
        for (int join = 0; join < Joins; join++)
        {
            times.Small.Add(await JoinAsync(small));
            times.Large.Add(await JoinAsync(large));
        }

        Console.WriteLine($"first join after kill -9: {times.Small[0]:F0} and {times.Large[0]:F0} ms");
        return Report("join, median", "ms", Median(times.Small), Median(times.Large))
            & Report("resident after the joins", "MB", Megabytes(small), Megabytes(large));
    }

    private static double Megabytes(Served server) => server.ResidentBytes / 1e6;

    private static bool Report(string what, string unit, double small, double large)
    {
        Console.WriteLine($"{what}: {small:F2} and {large:F2} {unit}, ratio {large / small:F2}");
        return large <= MostGrowth * small;
    }

    private static async Task<Served> FillAsync(int entries)
    {
        var server = await Served.FairdiceAsync("--max-message-rate", "1000000");
        using var roller = await LineSocket.ConnectAsync(server["text"]);
        await roller.DoAsync("new tray game=long\r\njoin request trust");
        string rolls = string.Join("\r\n", Enumerable.Repeat("roll 2d20kh1+4 # to hit", Batch));
        var clock = Stopwatch.StartNew();
        for (int made = 0; made < entries; made += Batch)
        {
            await roller.DoAsync(rolls);
        }

        Console.WriteLine($"{entries:N0} rolls took {clock.Elapsed.TotalSeconds:F1} s");
        return server;
    }

    /// <summary>Milliseconds from the request until the newcomer's own entry is signed.</summary>
    private static async Task<double> JoinAsync(Served server)
    {
        using var visitor = await LineSocket.ConnectAsync(server["text"]);
        long asked = Stopwatch.GetTimestamp();
        await visitor.SendAsync("G long | P join request check");
        await visitor.ReadUntilAsync("| P signed ");
        double taken = Stopwatch.GetElapsedTime(asked).TotalMilliseconds;
        await visitor.DoAsync("closing");
        return taken;
    }
}
