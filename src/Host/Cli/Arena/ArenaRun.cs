using Fairdice.Host.Server;

namespace Fairdice.Host.Cli.Arena;

/// <summary>Plays all of a plan's games.</summary>
/// <param name="plan">What to play.</param>
/// <param name="report">Told of each game as it ends, by one lane at a time.</param>
internal sealed class ArenaRun(ArenaPlan plan, Action<GameOutcome> report)
{
    // Nobody rejoins a finished game here, so a long run need not keep ten minutes of them in memory.
    private static readonly Dictionary<string, string> ServerFlags = new() { ["max-tables"] = "100" };

    private readonly Lock _lock = new();
    private int _started;

    /// <summary>
    /// Each lane has a server of its own, so a JSON bot that names no table can land only at the right one.
    /// </summary>
    public Task PlayAsync(CancellationToken cancellation)
    {
        int lanes = Math.Min(plan.Lanes, plan.Games);
        return Parallel.ForAsync(
            0,
            lanes,
            new ParallelOptions { MaxDegreeOfParallelism = lanes, CancellationToken = cancellation },
            (_, stop) => RunLaneAsync(stop)
        );
    }

    private async ValueTask RunLaneAsync(CancellationToken cancellation)
    {
        await using var server = await RunningServer.StartTemporaryAsync(ServerFlags, plan.Known);
        while (Interlocked.Increment(ref _started) is var number && number <= plan.Games)
        {
            var (outcome, receipt) = await new ArenaGame(server, plan, number).PlayAsync(cancellation);
            lock (_lock)
            {
                report(outcome);
            }

            plan.Receipts?.Save(outcome, receipt);
        }
    }
}
