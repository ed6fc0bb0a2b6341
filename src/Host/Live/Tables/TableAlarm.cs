namespace Fairdice.Host.Live.Tables;

/// <summary>A timer that rings no later than the earliest time for which it has been set.</summary>
internal sealed class TableAlarm(TimeProvider time, Action ring)
{
    // A timer cannot be set much further ahead, and a time limit can be.
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(1);

    private readonly Lock _lock = new();
    private ITimer? _timer;
    private DateTimeOffset _due = DateTimeOffset.MaxValue;
    private bool _isStopped;

    /// <summary>
    /// A deadline mostly moves later, and then the alarm is left to ring early: that is cheaper than setting it for
    /// each command.
    /// </summary>
    public void RingBy(DateTimeOffset due)
    {
        lock (_lock)
        {
            if (due >= _due || _isStopped)
            {
                return;
            }

            long ticks = Math.Clamp((due - time.GetUtcNow()).Ticks, TimeSpan.TicksPerMillisecond, LongestWait.Ticks);
            _due = due;
            _timer ??= CreateTimer();
            _timer.Change(TimeSpan.FromTicks(ticks), Timeout.InfiniteTimeSpan);
        }
    }

    public void Stop()
    {
        lock (_lock)
        {
            _isStopped = true;
            _timer?.Dispose();
        }
    }

    // The timer outlives the connection that happened to make it, and must not keep that connection's context alive.
    private ITimer CreateTimer()
    {
        using var flow = ExecutionContext.SuppressFlow();
        return time.CreateTimer(
            alarm => ((TableAlarm)alarm!).Ring(),
            this,
            Timeout.InfiniteTimeSpan,
            Timeout.InfiniteTimeSpan
        );
    }

    private void Ring()
    {
        lock (_lock)
        {
            _due = DateTimeOffset.MaxValue;
        }

        ring();
    }
}
