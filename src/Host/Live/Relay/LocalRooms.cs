using System.Collections.Concurrent;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Operations.Settings;

namespace Fairdice.Host.Live.Relay;

/// <summary>All of the relay rooms, in this process. Each runs on its caller's thread, under its own lock.</summary>
internal sealed class LocalRooms : IRooms, ISweepable
{
    private readonly ConcurrentDictionary<string, LiveRoom> _rooms = new();
    private readonly Lock _opening = new();
    private readonly TimeProvider _time;
    private readonly ServerBudget _budget;
    private readonly int _mostRooms;
    private readonly int _historyBytes;
    private int _count;

    public LocalRooms(ServerSettings settings, TimeProvider time, ServerBudget budget, ServerMetrics metrics)
    {
        _time = time;
        _budget = budget;
        _mostRooms = settings.Get(RoomLimits.Rooms);
        _historyBytes = settings.Get(RoomLimits.HistoryBytes);
        metrics.Gauge("rooms", "Relay rooms with a member in them.", () => Count);
    }

    public int Count => Volatile.Read(ref _count);

    public ValueTask<Admission> JoinAsync(string room, Entrant entrant, IRoomConnection connection)
    {
        // A room can empty between being found and being entered, and is then opened afresh.
        while (FindOrOpen(room, entrant) is { } live)
        {
            var admission = Admission.Admitted;
            if (Change(live, now => admission = live.Room.Join(entrant, connection, now)))
            {
                return new(admission);
            }
        }

        return new(entrant.LastNum is null ? Admission.TooManyRooms : Admission.BadLastNum);
    }

    public ValueTask SendAsync(string room, IRoomConnection connection, byte[] message)
    {
        if (_rooms.TryGetValue(room, out var live))
        {
            IRoomConnection[] written;
            lock (live.Lock)
            {
                live.Room.Send(connection, message, _time.GetUtcNow());
                written = live.Room.Connections;
            }

            Flush(written);
        }

        return ValueTask.CompletedTask;
    }

    public ValueTask LeaveAsync(string room, IRoomConnection connection)
    {
        if (_rooms.TryGetValue(room, out var live))
        {
            Change(live, now => live.Room.Leave(connection, now));
        }

        return ValueTask.CompletedTask;
    }

    public void Sweep()
    {
        // An empty one has only just been opened, for a member who is about to enter.
        foreach (var (_, live) in _rooms.Where(pair => !pair.Value.Room.IsEmpty))
        {
            Change(live, live.Room.Expire);
        }
    }

    // A flush can be a system call, so it is made outside the room's lock.
    private static void Flush(IRoomConnection[] connections)
    {
        foreach (var connection in connections)
        {
            connection.Flush();
        }
    }

    private LiveRoom? FindOrOpen(string name, Entrant entrant)
    {
        lock (_opening)
        {
            // Someone who resumes can only do so in a room that is still there.
            if (!_rooms.TryGetValue(name, out var live) && entrant.LastNum is null && Count < _mostRooms)
            {
                live = new LiveRoom(name, new Room(_historyBytes, _budget.NewHolding(entrant.Address)));
                _rooms[name] = live;
                Interlocked.Increment(ref _count);
            }

            return live;
        }
    }

    /// <summary>
    /// Does what may alter who is in a room, and then sees to its timer and its end. False if it had already ended.
    /// </summary>
    private bool Change(LiveRoom live, Action<DateTimeOffset> change)
    {
        IRoomConnection[] written;
        lock (live.Lock)
        {
            if (live.HasEnded)
            {
                return false;
            }

            var now = _time.GetUtcNow();
            change(now);
            live.Timer?.Dispose();
            live.Timer = live.Room.Deadline is { } deadline ? ExpireAfter(live, deadline - now) : null;
            if (live.Room.IsEmpty)
            {
                live.HasEnded = _rooms.TryRemove(live.Name, out _);
                Interlocked.Decrement(ref _count);
            }

            written = live.Room.Connections;
        }

        Flush(written);
        return true;
    }

    private ITimer ExpireAfter(LiveRoom live, TimeSpan wait)
    {
        var roundedUp = TimeSpan.FromMilliseconds(Math.Max(1, Math.Ceiling(wait.TotalMilliseconds)));
        return _time.CreateTimer(_ => Change(live, live.Room.Expire), null, roundedUp, Timeout.InfiniteTimeSpan);
    }

    private sealed record LiveRoom(string Name, Room Room)
    {
        public Lock Lock { get; } = new();

        /// <summary>Only while a member's grace runs.</summary>
        public ITimer? Timer { get; set; }

        public bool HasEnded { get; set; }
    }
}
