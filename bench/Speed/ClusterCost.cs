using Fairdice.Bench.Processes;

namespace Fairdice.Bench.Speed;

/// <summary>A roll's cost in the nodes' processes. PostgreSQL's own is not counted.</summary>
internal sealed class ClusterCost : Measurement
{
    private const int Turns = 40;

    public override string Name => "cluster";

    public override string Summary =>
        "DATABASE: a roll on PostgreSQL, on one node and across two; the database must be empty";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        if (arguments is not [var database])
        {
            Console.WriteLine("Give a PostgreSQL connection .");
            return false;
        }

        using (var alone = await Served.FairdiceAsync("--database", database))
        {
            await MeasureAsync("no cluster", 0, alone);
        }

        using var first = await Served.FairdiceAsync("--database", database, "--cluster", "on");
        await MeasureAsync("one node", 1000, first);
        using var second = await Served.FairdiceAsync("--database", database, "--cluster", "on");
        await MeasureAsync("two nodes", 2000, first, second);
        return true;
    }

    // With two nodes, each table has a player on each.
    private static async Task MeasureAsync(string name, int firstTable, params Served[] nodes)
    {
        using var load = await TurnTaking.OpenAsync(
            nodes,
            group => FairdiceGroups.RollsAsync(nodes[0]["text"], nodes[^1]["text"], firstTable + group),
            hearsOwn: true
        );
        var runs = new List<Sample>();
        for (int run = 0; run < (2 * Comparison.WarmUpRuns) + Comparison.Runs; run++)
        {
            runs.Add(await load.RunAsync(Turns));
        }

        Comparison.Print(name, TurnTaking.MedianOf(runs[^Comparison.Runs..]));
    }
}
