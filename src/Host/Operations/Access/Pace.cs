namespace Fairdice.Host.Operations.Access;

/// <summary>
/// One connection's message rate. A sender over it is made to wait, which TCP passes back to it; nothing is refused.
/// </summary>
internal sealed class Pace(int perSecond, TimeProvider time)
{
    private static readonly TimeSpan ShortestWait = TimeSpan.FromMilliseconds(10);

    private double _allowance = perSecond;
    private long _refilledAt = time.GetTimestamp();

    /// <summary>Awaited before each message.</summary>
    public ValueTask WaitAsync()
    {
        _allowance--;
        if (_allowance >= 0)
        {
            return ValueTask.CompletedTask;
        }

        long now = time.GetTimestamp();
        double earned = time.GetElapsedTime(_refilledAt, now).TotalSeconds * perSecond;
        _allowance = Math.Min(perSecond - 1, _allowance + earned);
        _refilledAt = now;
        var owed = TimeSpan.FromSeconds(-_allowance / perSecond);
        return owed < ShortestWait ? ValueTask.CompletedTask : new ValueTask(Task.Delay(owed, time));
    }
}
