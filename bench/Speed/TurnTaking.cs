using System.Diagnostics;
using Fairdice.Bench.Processes;

namespace Fairdice.Bench.Speed;

/// <summary>One connection in a group whose members act in turn.</summary>
/// <param name="Link">Closed at the end.</param>
/// <param name="ActAsync">Sends a roll or a message.</param>
/// <param name="HearAsync">Completes when the next one has been delivered here.</param>
internal sealed record Member(IDisposable Link, Func<ValueTask> ActAsync, Func<ValueTask> HearAsync);

internal sealed record Sample(double CpuMicroseconds, double PerSecond, double P50Milliseconds, double P99Milliseconds);

/// <summary>
/// The one load that every server gets: groups in which each member acts as soon as it has heard the member before.
/// </summary>
internal sealed class TurnTaking(IReadOnlyList<Served> servers, List<Member[]> groups, bool hearsOwn) : IDisposable
{
    public const int Groups = 100;

    private static readonly TimeSpan Longest = TimeSpan.FromMinutes(3);

    private int _turnsTaken;

    public static async Task<TurnTaking> OpenAsync(
        IReadOnlyList<Served> servers,
        Func<int, Task<Member[]>> openGroup,
        bool hearsOwn,
        int count = Groups
    )
    {
        var groups = new List<Member[]>();
        for (int group = 0; group < count; group++)
        {
            groups.Add(await openGroup(group).WaitAsync(Longest));
        }

        return new TurnTaking(servers, groups, hearsOwn);
    }

    public static Sample MedianOf(IReadOnlyList<Sample> samples) =>
        new(
            Measurement.Median(samples.Select(sample => sample.CpuMicroseconds)),
            Measurement.Median(samples.Select(sample => sample.PerSecond)),
            Measurement.Median(samples.Select(sample => sample.P50Milliseconds)),
            Measurement.Median(samples.Select(sample => sample.P99Milliseconds))
        );

    /// <summary>
    /// Ends only when every member has had every delivery, so one that is lost is a time-out, not a saving.
    /// </summary>
    public async Task<Sample> RunAsync(int turns)
    {
        TimeSpan Cpu() => servers.Aggregate(TimeSpan.Zero, (sum, server) => sum + server.Cpu);
        var (cpuBefore, began) = (Cpu(), Stopwatch.GetTimestamp());
        double[][] waits = await Task.WhenAll(groups.Select(group => RunAsync(group, turns))).WaitAsync(Longest);
        var (cpu, elapsed) = (Cpu() - cpuBefore, Stopwatch.GetElapsedTime(began));
        double[] sorted = [.. waits.SelectMany(group => group).Order()];
        _turnsTaken += turns;
        return new Sample(
            cpu.TotalMicroseconds / sorted.Length,
            sorted.Length / elapsed.TotalSeconds,
            sorted[sorted.Length / 2],
            sorted[sorted.Length * 99 / 100]
        );
    }

    /// <summary>Real tables are of all ages, and so do not all write their checkpoints in the same second.</summary>
    public Task FallOutOfStepAsync() =>
        Task.WhenAll(groups.Select((group, index) => RunAsync(group, turns: group.Length * (index % 7))));

    /// <summary>Each group takes a turn in every period, at a moment of its own.</summary>
    public Task RunAtPaceAsync(TimeSpan period, CancellationToken stopping) =>
        Task.WhenAll(
            groups.Select(
                async (group, index) =>
                {
                    await Task.Delay(period * index / groups.Count, CancellationToken.None);
                    using var timer = new PeriodicTimer(period);
                    while (!stopping.IsCancellationRequested)
                    {
                        await RunAsync(group, turns: 1);
                        await timer.WaitForNextTickAsync(CancellationToken.None);
                    }
                }
            )
        );

    public void Dispose() => groups.ForEach(group => Array.ForEach(group, member => member.Link.Dispose()));

    private async Task<double[]> RunAsync(Member[] group, int turns)
    {
        var (sentAt, waits) = (new long[turns], new double[turns]);
        await Task.WhenAll(
            group.Select(
                async (member, seat) =>
                {
                    for (int turn = 0; turn < turns; turn++)
                    {
                        bool acts = (_turnsTaken + turn) % group.Length == seat;
                        if (acts)
                        {
                            sentAt[turn] = Stopwatch.GetTimestamp();
                            await member.ActAsync();
                        }

                        if (!acts || hearsOwn)
                        {
                            await member.HearAsync();
                        }

                        if ((_turnsTaken + turn + 1) % group.Length == seat)
                        {
                            waits[turn] = Stopwatch.GetElapsedTime(sentAt[turn]).TotalMilliseconds;
                        }
                    }
                }
            )
        );
        return waits;
    }
}
