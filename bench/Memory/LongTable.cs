using Fairdice.Host.Server;

namespace Fairdice.Bench.Memory;

/// <summary>The live heap of a server in this process, as one table's draws grow tenfold.</summary>
internal sealed class LongTable : Measurement
{
    // All that may grow is the set of digests that were used, at eight bytes each in a table that doubles.
    private const int MostBytesPerDraw = 64;

    public override string Name => "flat";

    public override string Summary => "the memory of one table at 10,000 draws and at 100,000";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        await using var server = await RunningServer.StartTemporaryAsync();
        using var glutton = await Glutton.ConnectAsync(server.AddressOf("text"));
        var draws = await glutton.SitDownToRollAsync(99_999);
        await glutton.DoAsync(draws.Take(10_000));
        long small = GC.GetTotalMemory(forceFullCollection: true);
        await glutton.DoAsync(draws.Skip(10_000));
        long large = GC.GetTotalMemory(forceFullCollection: true);
        await glutton.DoAsync("closing");

        long perDraw = (large - small) / 90_000;
        Console.WriteLine(
            $"the live heap: {small / 1e6:F1} MB at 10,000 draws and {large / 1e6:F1} MB at {glutton.Latest("P result")}, or {perDraw} bytes for each"
        );
        return perDraw <= MostBytesPerDraw && glutton.Latest("P result") == "99999";
    }
}
