using System.Collections.Concurrent;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// Finds a lone server's tables: in memory if they are in use, and otherwise by their cards in the store. A table is
/// forgotten only when the store knows all about it, and never while someone holds it.
/// </summary>
internal sealed class TableDirectory(TableServices services, ITableOwner owner)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<long, Entry> _byId = [];
    private readonly ConcurrentDictionary<string, Entry> _latest = new(Names.Comparer);
    private readonly NameTurns _turns = new();
    private bool _isStopped;

    /// <summary>A name's latest table, if that is in memory. Unheld, it may be used only while it is awake.</summary>
    public LiveTable? Peek(string game) => _latest.GetValueOrDefault(game)?.Table;

    /// <summary>A name's latest table. The store may be read on the caller's thread.</summary>
    public async Task<Held?> HoldAsync(string game) =>
        HoldIfKnown(game) ?? await _turns.RunAsync(game, () => Task.FromResult(HoldLatest(game)));

    public Held Hold(TableCard card)
    {
        lock (_lock)
        {
            if (!_byId.TryGetValue(card.Id, out var entry))
            {
                entry = Register(LiveTable.Stored(card, services, owner));
            }

            return new Held(entry);
        }
    }

    /// <summary>Null if the table has been forgotten.</summary>
    public Held? HoldIfKnown(LiveTable table)
    {
        lock (_lock)
        {
            return _byId.TryGetValue(table.Id, out var entry) && entry.Table == table ? new Held(entry) : null;
        }
    }

    /// <summary>
    /// Gives a name to a new table, which <paramref name="open"/> makes in view of the one before it.
    /// </summary>
    public Task<Result<LiveTable>> OpenAsync(
        string game,
        Caller? opener,
        Func<LiveTable?, Task<Result<LiveTable>>> open
    ) => _turns.RunAsync(game, async () =>
        {
            using var last = HoldLatest(game);
            var opened = await open(last?.Table);
            if (opened.Value is { } table)
            {
                lock (_lock)
                {
                    // It is in the store's queue before anyone else can find it.
                    var entry = Register(table);
                    table.Begin(opener);
                    _latest[game] = entry;
                }
            }

            return opened;
        });

    /// <summary>
    /// Forgets the sleeping tables that nobody holds or hears, and gives the first of their deadlines.
    /// </summary>
    public DateTimeOffset? ForgetUnused(long durableBefore)
    {
        DateTimeOffset? firstDue = null;
        lock (_lock)
        {
            foreach (
                var entry in _byId.Values.Where(entry =>
                    entry.Holders == 0 && entry.Table.Runner.TryRetire(durableBefore)
                )
            )
            {
                Remove(entry);
                if (entry.Table.Runner.Card is { IsClosed: false, Due: { } due } && !(firstDue < due))
                {
                    firstDue = due;
                }
            }
        }

        return firstDue;
    }

    /// <summary>Forgets a closed table whose replay has run out, whoever still hears it.</summary>
    public void Forget(long id)
    {
        Entry? entry;
        lock (_lock)
        {
            if (_byId.TryGetValue(id, out entry))
            {
                Remove(entry);
            }
        }

        entry?.Table.Runner.Retire();
    }

    public void Stop()
    {
        List<Entry> entries;
        lock (_lock)
        {
            _isStopped = true;
            entries = [.. _byId.Values];
        }

        entries.ForEach(entry => entry.Table.Runner.Retire());
    }

    private Held? HoldIfKnown(string game)
    {
        lock (_lock)
        {
            return _latest.TryGetValue(game, out var entry) ? new Held(entry) : null;
        }
    }

    /// <summary>
    /// Needs the name's turn, so that no newer table can come between reading the store and noting what it said.
    /// </summary>
    private Held? HoldLatest(string game)
    {
        if (HoldIfKnown(game) is { } known)
        {
            return known;
        }

        if (services.Store.Tables.FindLatest(game) is not { } card)
        {
            return null;
        }

        var held = Hold(card);
        lock (_lock)
        {
            if (_byId.TryGetValue(card.Id, out var entry))
            {
                _latest[game] = entry;
            }
        }

        return held;
    }

    private Entry Register(LiveTable table)
    {
        if (_isStopped)
        {
            throw new IOException("the server is stopping");
        }

        return _byId[table.Id] = new Entry(table);
    }

    private void Remove(Entry entry)
    {
        _byId.Remove(entry.Table.Id);
        _latest.TryRemove(KeyValuePair.Create(entry.Table.Game, entry));
    }

    /// <summary>Keeps a table in the directory until it is disposed.</summary>
    internal sealed class Held : IDisposable
    {
        private readonly Entry _entry;

        public Held(Entry entry)
        {
            _entry = entry;
            Interlocked.Increment(ref entry.Holders);
        }

        public LiveTable Table => _entry.Table;

        public void Dispose() => Interlocked.Decrement(ref _entry.Holders);
    }

    internal sealed class Entry(LiveTable table)
    {
        public int Holders;

        public LiveTable Table => table;
    }
}
