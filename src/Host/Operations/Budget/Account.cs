using System.Diagnostics;

namespace Fairdice.Host.Operations.Budget;

/// <summary>What one session or address, or the whole server, is using.</summary>
internal sealed class Account
{
    // Work is forgotten at this pace, by the real clock: it is the real processor that is shared.
    private const double WorkFadesInSeconds = 10;

    private long _memory;
    private long _disk;
    private double _work;
    private long _workedAt;

    public long Memory => Volatile.Read(ref _memory);

    /// <summary>The bytes written in about the last day.</summary>
    public long Disk => Volatile.Read(ref _disk);

    /// <summary>The seconds of work in about the last ten.</summary>
    public double Work => _work * Math.Exp(-Stopwatch.GetElapsedTime(_workedAt).TotalSeconds / WorkFadesInSeconds);

    /// <summary>Where its next turn queues in the <see cref="SlowLane"/>, which alone uses this.</summary>
    public TimeSpan Place { get; set; }

    /// <summary>How long its last turn there took.</summary>
    public TimeSpan? LastTurn { get; set; }

    public void AddMemory(long bytes) => Interlocked.Add(ref _memory, bytes);

    public void AddDisk(long bytes) => Interlocked.Add(ref _disk, bytes);

    // Two threads may lose a little of each other's work here, which is cheaper than a lock.
    public void AddWork(TimeSpan time)
    {
        _work = Work + time.TotalSeconds;
        _workedAt = Stopwatch.GetTimestamp();
    }
}
