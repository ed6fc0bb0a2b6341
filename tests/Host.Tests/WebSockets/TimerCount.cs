using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.WebSockets;

/// <summary>Stands in front of a test server's clock, and counts the timers that have not been disposed.</summary>
internal sealed class TimerCount : TimeProvider
{
    private TimeProvider _clock = null!;
    private int _live;

    public int Live => Volatile.Read(ref _live);

    public override long TimestampFrequency => _clock.TimestampFrequency;

    public void Install(IServiceCollection services)
    {
        _clock = (TimeProvider)
            services.Last(service => service.ServiceType == typeof(TimeProvider)).ImplementationInstance!;
        services.AddSingleton<TimeProvider>(this);
    }

    public override DateTimeOffset GetUtcNow() => _clock.GetUtcNow();

    public override long GetTimestamp() => _clock.GetTimestamp();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        Interlocked.Increment(ref _live);
        return new Counted(this, _clock.CreateTimer(callback, state, dueTime, period));
    }

    private sealed class Counted(TimerCount count, ITimer timer) : ITimer
    {
        private int _disposals;

        public bool Change(TimeSpan dueTime, TimeSpan period) => timer.Change(dueTime, period);

        public void Dispose()
        {
            timer.Dispose();
            Interlocked.Add(ref count._live, Interlocked.Increment(ref _disposals) == 1 ? -1 : 0);
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
