using System.Data.Common;
using Fairdice.Engine.Rules;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// Looks after the tables that a lone server has in its store alone: it wakes them for their deadlines, and drops those
/// whose replay has run out.
/// </summary>
internal sealed class TableUpkeep : IDisposable
{
    // Each batch is one commit, and everyone's commands wait for it.
    private const int DroppedAtOnce = 200;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(5);

    private readonly TableDirectory _directory;
    private readonly TableServices _services;
    private readonly TableAlarm _alarm;
    private readonly int _mostClosed;
    private readonly SemaphoreSlim _waking = new(1);
    private Task _dropping = Task.CompletedTask;
    private bool _hasWokenWatchful;

    public TableUpkeep(TableDirectory directory, TableServices services, int mostClosed)
    {
        _directory = directory;
        _services = services;
        _mostClosed = mostClosed;
        _alarm = new TableAlarm(services.Time, () => _ = WakeDueAsync());
        services.Awake.Settled += ForgetUnused;
    }

    private StoredTables Cards => _services.Store.Tables;

    private DateTimeOffset Now => _services.Time.GetUtcNow();

    /// <summary>Replays the tables that came from an older schema, once, so that their people can find them.</summary>
    public async Task IndexAsync()
    {
        foreach (var card in Cards.Unindexed())
        {
            await WakeAsync(card);
        }

        await _services.Journal.SettleAsync();
    }

    public void Start() => _alarm.RingBy(Now);

    public void Sweep()
    {
        if (_dropping.IsCompleted)
        {
            _dropping = DropClosedAsync();
        }
    }

    public void Dispose() => _alarm.Stop();

    private void ForgetUnused(long durableBefore)
    {
        if (_directory.ForgetUnused(durableBefore) is not { } due)
        {
            return;
        }

        if (due > Now)
        {
            _alarm.RingBy(due);
        }
        else
        {
            _ = WakeDueAsync();
        }
    }

    // One table at a time, so that a great many deadlines at once take neither all of the cores nor all of the memory.
    private async Task WakeDueAsync()
    {
        await _waking.WaitAsync();
        try
        {
            foreach (var card in _hasWokenWatchful ? [] : Cards.Watchful().Where(card => card.Run != _services.Run))
            {
                await WakeAsync(card);
            }

            _hasWokenWatchful = true;
            foreach (var card in Cards.ByDeadline())
            {
                if (card.Due > Now)
                {
                    _alarm.RingBy(card.Due.Value);
                    break;
                }

                await WakeAsync(card);
            }
        }
        catch (Exception problem) when (problem is DbException or IOException)
        {
            _alarm.RingBy(Now + RetryAfter);
        }
        finally
        {
            _waking.Release();
        }
    }

    private async Task WakeAsync(TableCard card)
    {
        if (_services.Journal.IsFailing)
        {
            throw new IOException("the store is failing");
        }

        using var held = _directory.Hold(card);
        await held.Table.Runner.WakeAsync();
    }

    private async Task DropClosedAsync()
    {
        try
        {
            // After a start every replay has its ten minutes again, since nobody could rejoin while the server was
            // down.
            bool hasRunLongEnough = Now >= _services.StartedAt + TableLimits.Replay;
            long excess = Cards.CountClosed() - _mostClosed;
            List<long> ids;
            do
            {
                var expired = Cards
                    .Closed(DroppedAtOnce)
                    .TakeWhile((card, index) => index < excess || (hasRunLongEnough && card.Due <= Now));
                ids = [.. expired.Select(card => card.Id)];
                ids.ForEach(_directory.Forget);
                excess -= ids.Count;
            } while (ids.Count > 0 && await _services.Journal.SaveAsync(new StoreWrite.DropJournals(ids)));
        }
        catch (DbException problem)
        {
            _services.Log.SweepFailed(problem.Message);
        }
    }
}
