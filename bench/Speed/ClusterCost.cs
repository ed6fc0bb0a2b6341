using Fairdice.Bench.Processes;

namespace Fairdice.Bench.Speed;

/// <summary>A roll's cost in the nodes' processes. PostgreSQL's own is not counted.</summary>
internal sealed class ClusterCost : Measurement
{
    private const int Turns = 40;
    private const int WarmUpRuns = 8;
    private const int Runs = 5;
    private const double Target = 1.5;

    public override string Name => "cluster";

    public override string Summary => "A roll across two nodes, against one server on PostgreSQL";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        using var own = new OwnPostgres();
        using var shared = new OwnPostgres();
        using var alone = await Served.FairdiceAsync("--database", own.Connection);
        using var first = await Served.FairdiceAsync("--database", shared.Connection, "--cluster", "on");
        using var second = await Served.FairdiceAsync("--database", shared.Connection, "--cluster", "on");
        using var onOne = await OpenAsync(alone);
        using var onTwo = await OpenAsync(first, second);

        // In turn, so that the machine's drift falls on both alike.
        var runs = new List<(Sample One, Sample Two)>();
        for (int run = 0; run < WarmUpRuns + Runs; run++)
        {
            runs.Add((await onOne.RunAsync(Turns), await onTwo.RunAsync(Turns)));
        }

        var one = TurnTaking.MedianOf([.. runs[WarmUpRuns..].Select(run => run.One)]);
        var two = TurnTaking.MedianOf([.. runs[WarmUpRuns..].Select(run => run.Two)]);
        double ratio = two.CpuMicroseconds / one.CpuMicroseconds;
        Comparison.Print("one server", one);
        Comparison.Print("two nodes", two);
        Console.WriteLine($"Ratio {ratio:F2}; the target is {Target}.");
        return ratio <= Target;
    }

    // With two nodes, each table has a player on each, and each node's players open half of the tables.
    private static Task<TurnTaking> OpenAsync(params Served[] nodes) =>
        TurnTaking.OpenAsync(
            nodes,
            group =>
                FairdiceGroups.RollsAsync(
                    nodes[group % nodes.Length]["text"],
                    nodes[(group + 1) % nodes.Length]["text"],
                    group
                ),
            hearsOwn: true
        );
}
