namespace Fairdice.Host.Doors.Transport.WebSockets;

/// <summary>One timer for every WebSocket's pings and deadlines. It runs only while there is a socket.</summary>
internal sealed class LinkWatch
{
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(1);

    private readonly Lock _lock = new();
    private readonly HashSet<WebSocketLink> _links = [];
    private ITimer? _timer;

    public LinkWatch(DoorServices services)
    {
        Services = services;
        services.Lifetime.ApplicationStopping.Register(() => Find(_ => true).ForEach(link => link.StopReading()));
    }

    public DoorServices Services { get; }

    public void Add(WebSocketLink link)
    {
        lock (_lock)
        {
            _links.Add(link);
            _timer ??= Services.Time.CreateTimer(_ => Check(), null, Every, Every);
        }

        if (Services.Lifetime.ApplicationStopping.IsCancellationRequested)
        {
            link.StopReading();
        }
    }

    public void Remove(WebSocketLink link)
    {
        lock (_lock)
        {
            if (_links.Remove(link) && _links.Count == 0)
            {
                _timer!.Dispose();
                _timer = null;
            }
        }
    }

    private void Check()
    {
        long now = Services.Time.GetTimestamp();
        Find(link => link.IsDue(now)).ForEach(link => link.Attend(now));
    }

    private List<WebSocketLink> Find(Func<WebSocketLink, bool> test)
    {
        lock (_lock)
        {
            return [.. _links.Where(test)];
        }
    }
}
