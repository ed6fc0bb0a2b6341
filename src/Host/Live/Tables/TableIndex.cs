using System.Collections.Concurrent;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>This server's tables by name, by member and by spectator. It never takes a table's lock, so a table may call it.</summary>
internal sealed class TableIndex
{
    private readonly Lock _lock = new();
    private readonly ConcurrentDictionary<string, LiveTable> _latest = new(Names.Comparer);
    private readonly SortedDictionary<string, (long Order, LiveTable Table)> _open = new(Names.Comparer);
    private readonly Dictionary<string, Seats> _byPerson = new(Names.Comparer);
    private readonly Dictionary<Caller, HashSet<LiveTable>> _watched = [];
    private readonly Queue<(DateTimeOffset Since, LiveTable Table)> _closed = new();
    private long _added;

    public int OpenCount => _open.Count;

    public LiveTable? Find(string game) => _latest.GetValueOrDefault(game);

    /// <summary>False if the name's table is no longer <paramref name="replacing"/>: someone else was quicker.</summary>
    public bool TryAdd(LiveTable table, LiveTable? replacing)
    {
        lock (_lock)
        {
            if (Find(table.Game) is { } current && current != replacing)
            {
                return false;
            }

            _latest[table.Game] = table;
            _open[table.Game] = (++_added, table);
            return true;
        }
    }

    public void Enrol(string name, LiveTable table)
    {
        lock (_lock)
        {
            var seats = _byPerson.TryGetValue(name, out var known) ? known : _byPerson[name] = new Seats();
            if (seats.All.TryAdd(table, ++_added) && !table.IsClosed)
            {
                seats.Open.Add(table);
            }
        }
    }

    public void MarkClosed(LiveTable table, DateTimeOffset now)
    {
        lock (_lock)
        {
            _closed.Enqueue((now, table));
            if (_open.GetValueOrDefault(table.Game).Table == table)
            {
                _open.Remove(table.Game);
            }
        }
    }

    /// <summary>Takes the tables that closed before a time, and the oldest beyond a number. Each must then be forgotten.</summary>
    public List<LiveTable> TakeExpired(DateTimeOffset closedBy, int keep)
    {
        lock (_lock)
        {
            var expired = new List<LiveTable>();
            while (_closed.TryPeek(out var oldest) && (oldest.Since <= closedBy || _closed.Count > keep))
            {
                expired.Add(_closed.Dequeue().Table);
            }

            return expired;
        }
    }

    public void Forget(LiveTable table, IEnumerable<string> people)
    {
        lock (_lock)
        {
            _latest.TryRemove(KeyValuePair.Create(table.Game, table));
            foreach (string name in people)
            {
                if (_byPerson.TryGetValue(name, out var seats) && seats.All.Remove(table))
                {
                    seats.Open.Remove(table);
                    if (seats.All.Count == 0)
                    {
                        _byPerson.Remove(name);
                    }
                }
            }
        }
    }

    public bool HasTables(string name)
    {
        lock (_lock)
        {
            return _byPerson.ContainsKey(name);
        }
    }

    /// <summary>In the order in which the name came to them.</summary>
    public List<LiveTable> TablesOf(string name)
    {
        lock (_lock)
        {
            return _byPerson.TryGetValue(name, out var seats)
                ? [.. seats.All.OrderBy(seat => seat.Value).Select(seat => seat.Key)]
                : [];
        }
    }

    public bool IsAtFewerThan(string name, int limit)
    {
        lock (_lock)
        {
            return !_byPerson.TryGetValue(name, out var seats) || HasRoom(seats.Open, limit);
        }
    }

    public bool TryWatch(Caller caller, LiveTable table, int limit)
    {
        lock (_lock)
        {
            var watched = _watched.TryGetValue(caller, out var known) ? known : _watched[caller] = [];
            if (!HasRoom(watched, limit))
            {
                return false;
            }

            watched.Add(table);
            return true;
        }
    }

    public HashSet<LiveTable> TakeWatched(Caller caller)
    {
        lock (_lock)
        {
            return _watched.Remove(caller, out var watched) ? watched : [];
        }
    }

    /// <summary>The open tables in the order of their names, each with its age as a rank.</summary>
    public List<(long Order, LiveTable Table)> Open(Func<LiveTable, bool> which, int most = int.MaxValue)
    {
        lock (_lock)
        {
            return [.. _open.Values.Where(entry => which(entry.Table)).Take(most)];
        }
    }

    // Closed tables are weeded out only when the set is full, which keeps the usual case constant.
    private static bool HasRoom(HashSet<LiveTable> tables, int limit) =>
        tables.Count < limit || tables.RemoveWhere(table => table.IsClosed) > 0;

    private sealed class Seats
    {
        public Dictionary<LiveTable, long> All { get; } = [];

        public HashSet<LiveTable> Open { get; } = [];
    }
}
