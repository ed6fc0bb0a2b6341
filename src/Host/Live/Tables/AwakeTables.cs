using System.Collections.Concurrent;
using System.Diagnostics;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// The tables that are in this server's memory. It sends to sleep those that are idle and, when they take more of the
/// budget than is left free, those that are least worth their room.
/// </summary>
internal sealed class AwakeTables : ISweepable
{
    // A table that would take long to rebuild stays awake for one more sweep for each such stretch.
    private static readonly TimeSpan WorkWorthASweep = TimeSpan.FromMilliseconds(100);

    private readonly Lock _lock = new();

    // With the number of sweeps that each has been idle for.
    private readonly ConcurrentDictionary<TableRunner, int> _tables = [];
    private readonly HashSet<TableRunner> _heldBack = [];
    private readonly Journal _journal;
    private readonly ServerBudget _budget;
    private (long Timestamp, Task<bool> Settled)? _lastSweep;
    private Task _relief = Task.CompletedTask;
    private long _bytes;

    public AwakeTables(Journal journal, ServerBudget budget, ServerMetrics metrics)
    {
        _journal = journal;
        _budget = budget;
        journal.Troubles.Ended += () => Task.Run(WakeHeldBack);
        metrics.Gauge("tables_awake", "Tables that are in memory.", () => _tables.Count);
    }

    /// <summary>All that was queued before this <see cref="Stopwatch"/> timestamp is on disk.</summary>
    public event Action<long>? Settled;

    private long FreeBytes => _budget.MemoryBytes - _budget.Total.Memory;

    public void Add(TableRunner table) => _tables[table] = 0;

    public void Remove(TableRunner table) => _tables.TryRemove(table, out _);

    public void AddBytes(long bytes) => Interlocked.Add(ref _bytes, bytes);

    /// <summary>A client's turn at table work, with room made for what it needs.</summary>
    public async ValueTask<Turn> TakeTurnAsync(Share share, bool isHeavy = false, long bytes = 0)
    {
        var turn = await share.TakeTurnAsync(isHeavy);
        if (_bytes + bytes > FreeBytes - bytes)
        {
            await RelieveOnceAsync(bytes);
        }

        return turn;
    }

    /// <summary>True if the server is in trouble, in which case the table is woken when that is over.</summary>
    /// <param name="table">The table.</param>
    /// <param name="needsStore">Whether only a failing store matters, and not all that rests deadlines.</param>
    public bool HoldBack(TableRunner table, bool needsStore)
    {
        if (!IsInTrouble())
        {
            return false;
        }

        // The trouble's end takes the lock after it has happened, so either that finds the table or this sees the end.
        lock (_lock)
        {
            _heldBack.Add(table);
            return IsInTrouble();
        }

        bool IsInTrouble() => _journal.IsFailing || (!needsStore && _journal.Troubles.RestsDeadlines);
    }

    public void Sweep()
    {
        if (_lastSweep is ({ } then, { IsCompletedSuccessfully: true, Result: true }))
        {
            foreach (var (table, idleSweeps) in _tables)
            {
                SweepOne(table, idleSweeps, then);
            }

            Settled?.Invoke(then);
        }

        _lastSweep = (Stopwatch.GetTimestamp(), _journal.SettleAsync());
    }

    private void SweepOne(TableRunner table, int idleSweeps, long lastSweep)
    {
        bool isIdle = table.LastUsed < lastSweep;
        _tables.TryUpdate(table, isIdle ? idleSweeps + 1 : 0, idleSweeps);
        if (!isIdle || table.Awake is not { } awake)
        {
            return;
        }

        // Rebuilt bots have other whims, and a seeded game must not depend on how slowly its test runs.
        bool hasSeededBots = awake.Table is { HasHouseBots: true, Setup.InsecureStamp: not null };
        if (!hasSeededBots && idleSweeps >= (int)(awake.Work / WorkWorthASweep))
        {
            table.TrySleep(lastSweep);
        }
    }

    private Task RelieveOnceAsync(long bytes)
    {
        lock (_lock)
        {
            return _relief = _relief.IsCompleted ? Task.Run(() => RelieveAsync(bytes)) : _relief;
        }
    }

    private async Task RelieveAsync(long bytes)
    {
        long now = Stopwatch.GetTimestamp();
        if (!await _journal.SettleAsync())
        {
            return;
        }

        // Going some way below the mark makes this seldom.
        var largestAndOldest = _tables.Keys.OrderByDescending(table =>
            (double)(table.Awake?.Weight ?? 0) * (now - table.LastUsed)
        );
        foreach (var table in largestAndOldest.TakeWhile(_ => _bytes + bytes > (FreeBytes - bytes) * 3 / 4))
        {
            table.TrySleep(now);
        }

        Settled?.Invoke(now);
    }

    private void WakeHeldBack()
    {
        TableRunner[] tables;
        lock (_lock)
        {
            tables = [.. _heldBack];
            _heldBack.Clear();
        }

        Array.ForEach(tables, table => table.Wake());
    }
}
