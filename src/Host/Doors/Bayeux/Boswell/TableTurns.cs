using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Grammars;
using Fairdice.Host.Operations;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>
/// Lines up the work for one table's name, away from the sockets' threads. It watches the table from the first piece of
/// work until the table ends or nobody cares.
/// </summary>
internal sealed class TableTurns
{
    private readonly Lock _lock = new();
    private readonly TableWatcher _watcher;
    private readonly DoorServices _services;
    private readonly Action<TableTurns> _closed;
    private Task _last;
    private StoryTable? _table;
    private bool _isRefreshDue;

    public TableTurns(
        string game,
        Broker broker,
        GrammarLibrary grammars,
        DoorServices services,
        Action<TableTurns> closed
    )
    {
        Game = game;
        _services = services;
        _closed = closed;
        _watcher = new TableWatcher(services.Tables, game, RefreshSoon);
        lock (_lock)
        {
            _last = Task.Run(() => OpenAsync(broker, grammars));
        }
    }

    public string Game { get; }

    /// <summary>
    /// False if there is no such public story table, or it is watched no more. Then the work was not done.
    /// </summary>
    public Task<bool> RunAsync(Func<StoryTable, Task> work)
    {
        lock (_lock)
        {
            var turn = AfterAsync(_last, work);
            _last = turn;
            return turn;
        }
    }

    /// <summary>Whether it was a public story table, which has ended or been let go since.</summary>
    public bool WasOpen { get; private set; }

    public Task CloseUnlessAsync(Func<StoryTable, bool> isWanted) =>
        RunAsync(table => isWanted(table) ? Task.CompletedTask : CloseAsync());

    private async Task OpenAsync(Broker broker, GrammarLibrary grammars)
    {
        bool isStory = await _watcher.StartAsync() && _watcher.Terms["rules"] == "story";
        if (isStory && (await grammars.FindAsync(_watcher.Terms["grammar"] ?? "")).Value is { } grammar)
        {
            _table = new StoryTable(_watcher, grammar, broker, _services);
            WasOpen = true;
            await _table.RefreshAsync();
        }
    }

    private async Task<bool> AfterAsync(Task earlier, Func<StoryTable, Task> work)
    {
        await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding | ConfigureAwaitOptions.SuppressThrowing);
        if (_table is not { } table)
        {
            await CloseAsync();
            return false;
        }

        try
        {
            await work(table);
            if (_watcher.IsOver && _table is not null)
            {
                await table.RefreshAsync();
                await CloseAsync();
            }
        }
        catch (Exception bug) when (!_services.Lifetime.ApplicationStopping.IsCancellationRequested)
        {
            // Work that nobody awaits must still leave a trace of its failure.
            _services.Log.TableFaulted(bug, Game);
            throw;
        }

        return true;
    }

    // Moves that come faster than trees can be sent share one Message.
    private void RefreshSoon()
    {
        if (!Interlocked.Exchange(ref _isRefreshDue, true))
        {
            _ = RunAsync(table =>
            {
                Volatile.Write(ref _isRefreshDue, false);
                return table.RefreshAsync();
            });
        }
    }

    private async Task CloseAsync()
    {
        _closed(this);
        if (Interlocked.Exchange(ref _table, null) is { } table)
        {
            await table.CloseAsync();
        }

        if (!_watcher.Caller.IsGone)
        {
            await _services.Sessions.LeaveAsync(_watcher.Caller);
        }
    }
}
