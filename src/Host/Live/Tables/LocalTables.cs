using System.Data.Common;
using Fairdice.Engine.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.Extensions.Hosting;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// All of the tables of a lone server. Callers may be on a socket's own thread, so whatever can wait for a table's lock
/// or for the store goes to the pool.
/// </summary>
internal sealed class LocalTables : ITables, ITableOwner, ISweepable, IHostedLifecycleService, IDisposable
{
    private const int MostLobbies = 1000;

    private readonly TableServices _services;
    private readonly TableDirectory _directory;
    private readonly TableUpkeep _upkeep;
    private readonly TableOpener _opener;
    private readonly int _maxTables;
    private readonly int _maxPerSession;
    private long _openCount;

    public LocalTables(TableServices services, ServerSettings settings)
    {
        _services = services;
        _maxTables = settings.Get(Limits.Tables);
        _maxPerSession = settings.Get(Limits.TablesPerSession);
        _opener = new TableOpener(services);
        _directory = new TableDirectory(services, this);
        _upkeep = new TableUpkeep(_directory, services, mostClosed: _maxTables);
        _openCount = services.Store.Tables.CountOpen();
        services.Metrics.Gauge("tables_open", "Tables that have not closed.", () => _openCount);
    }

    /// <summary>The doors open only after this.</summary>
    public Task StartingAsync(CancellationToken cancellationToken) => _upkeep.IndexAsync();

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        _services.Log.Resumed(_openCount);
        _upkeep.Start();
        return Task.CompletedTask;
    }

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Sweep() => _upkeep.Sweep();

    public ValueTask SubmitAsync(Caller caller, string game, TableCommand command)
    {
        var input = new TableInput.Command(caller.Name, command);
        bool isDone = !_services.Journal.IsFailing && _directory.Peek(game)?.TrySubmitAtOnce(caller, input) == true;
        return isDone ? ValueTask.CompletedTask : new ValueTask(SubmitInPoolAsync(caller, game, command));
    }

    public Task<bool> SettleAsync() => _services.Journal.SettleAsync();

    public async Task<Result<string>> CreateAsync(Caller? maker, string rules, Terms options, bool fillWithBots = false)
    {
        LiveTable? table = null;
        var refusal = await GuardAsync(async () =>
        {
            var opened = await OpenHouseAsync(maker, rules, options, fillWithBots);
            table = opened.Value;
            return opened.Refusal;
        });
        if (refusal is not null)
        {
            return refusal;
        }

        if (!await _services.Journal.SettleAsync())
        {
            return Journal.Unavailable;
        }

        _ = Task.Run(table!.Runner.Wake);
        return table.Game;
    }

    public Task<Refusal?> WatchAsync(Caller caller, string game) =>
        GuardAsync(async () =>
        {
            using var held = await _directory.HoldAsync(game);
            if (held?.Table is not { } table)
            {
                return Refusal.NoSuchGame(game);
            }

            // Closed tables are weeded out only when the set is full, which keeps the usual case constant.
            if (caller.Watched.Count >= _maxPerSession && caller.Watched.RemoveWhere(watched => watched.IsClosed) == 0)
            {
                return TableOpener.WatchingTooMany(_maxPerSession);
            }

            var refusal = await table.Runner.InTurnAsync(caller, () => table.Watch(caller));
            if (refusal is null)
            {
                caller.Watched.Add(table);
            }

            return refusal;
        });

    public async Task<int> RejoinAsync(Caller caller)
    {
        int replayed = 0;
        foreach (var card in await _services.ReadSettledAsync(store => store.Tables.Of(caller.Name)))
        {
            using var held = _directory.Hold(card);
            if (!caller.IsGone && await held.Table.Runner.InTurnAsync(caller, () => held.Table.Rejoin(caller)))
            {
                replayed++;
            }
        }

        return replayed;
    }

    public async Task LeaveAsync(Caller caller)
    {
        await Task.Yield();
        foreach (var table in caller.TablesHeard())
        {
            using var held = _directory.HoldIfKnown(table);
            if (held is not null && table.Runner.Detach(caller))
            {
                await table.Runner.InTurnAsync(caller, () => table.Runner.NoteAbsence(caller));
            }
        }
    }

    public Task<Refusal?> EndAsync(string game) =>
        GuardAsync(async () =>
        {
            using var held = await _directory.HoldAsync(game);
            if (held?.Table is not { } table)
            {
                return Refusal.NoSuchGame(game);
            }

            var refusal = await table.Runner.InTurnAsync(caller: null, table.End);
            return await _services.Journal.SettleAsync() ? refusal : Journal.Unavailable;
        });

    public async Task<IReadOnlyList<TableListing>> ListAsync(string? rules, string? after, int most) =>
        await _services.ReadSettledAsync(store => store.Tables.Listings(rules, after, most));

    public async Task<IReadOnlyList<TableListing>> ListOpenAsync(string rules) =>
        await _services.ReadSettledAsync(store => store.Tables.Lobbies(rules, MostLobbies));

    /// <summary>
    /// No connection outlived the run that last had the table, and the time since counts against nobody.
    /// </summary>
    public (TableInput.Resume Input, DateTimeOffset Time)? ResumptionOf(TableCard card, Table table) =>
        card.Run == _services.Run ? null : (new TableInput.Resume(AfterRestart: true), _services.StartedAt);

    public void Closed(LiveTable table) => Interlocked.Decrement(ref _openCount);

    public void Dispose()
    {
        _upkeep.Dispose();
        _directory.Stop();
    }

    /// <summary>Runs in the pool, and turns a store that is out of reach into a refusal.</summary>
    private async Task<Refusal?> GuardAsync(Func<Task<Refusal?>> work)
    {
        await Task.Yield();
        try
        {
            return _services.Journal.IsFailing ? Journal.Unavailable : await work();
        }
        catch (Exception problem) when (problem is DbException or IOException)
        {
            return Journal.Unavailable;
        }
    }

    private async Task SubmitInPoolAsync(Caller caller, string game, TableCommand command)
    {
        var refusal = await GuardAsync(async () =>
            command switch
            {
                TableCommand.Opening => await OpenHostedAsync(caller, game, command),
                _ when command == PresenceLine.Rematch.Request => await ReopenAsync(caller, game)
                    ?? await ApplyAsync(caller, game, command),
                _ => await ApplyAsync(caller, game, command),
            }
        );
        if (refusal is not null)
        {
            _services.Refuse(caller, game, refusal);
        }
    }

    private async Task<Refusal?> ApplyAsync(Caller caller, string game, TableCommand command)
    {
        var input = await _opener.ResolveAsync(caller, command);
        if (!input.Ok)
        {
            return input.Refusal;
        }

        using var held = await _directory.HoldAsync(game);
        if (held?.Table is not { } table)
        {
            // The server does not wait for `closed`, so one may come when the table is long gone.
            return command is TableCommand.Closed ? null : Refusal.NoSuchGame(game);
        }

        if (command is TableCommand.JoinRequest && await CheckSeatsAsync(caller, game) is { } refusal)
        {
            return refusal;
        }

        return await table.Runner.InTurnAsync(caller, () => table.Submit(caller, input.Value));
    }

    /// <summary>
    /// Counts a session's tables in the store only when its own tally says that it may be at the limit.
    /// </summary>
    private async Task<Refusal?> CheckSeatsAsync(Caller caller, string game)
    {
        if (!(caller.TablesAtMost < _maxPerSession))
        {
            caller.TablesAtMost = null;
            long others = await _services.ReadSettledAsync(store =>
                store.Tables.CountOpenOf(caller.Name, besides: game)
            );
            if (others >= _maxPerSession)
            {
                return TableOpener.SessionFull(_maxPerSession);
            }

            caller.TablesAtMost = others;
        }

        caller.TablesAtMost++;
        return null;
    }

    private async Task<Refusal?> ReopenAsync(Caller maker, string game)
    {
        using var held = await _directory.HoldAsync(game);
        if (held?.Table is not { IsClosed: true } last)
        {
            return null;
        }

        var plan = await last.Runner.InTurnAsync(maker, () => last.PlanRematch(maker));
        using var turn = await _services.TakeTurnAsync(maker);
        return plan.Refusal ?? last.FinishRematch(maker, (await OpenAsync(maker, last.Game, plan.Value!)).Refusal);
    }

    private async Task<Refusal?> OpenHostedAsync(Caller host, string game, TableCommand opening)
    {
        using var turn = await _services.TakeTurnAsync(host);
        return (await OpenAsync(host, game, new TableInput.Command(host.Name, opening))).Refusal;
    }

    private async Task<Result<LiveTable>> OpenHouseAsync(Caller? maker, string rules, Terms options, bool fillWithBots)
    {
        using var turn = await _services.TakeTurnAsync(maker);
        var first = await _opener.ResolveAsync(maker, rules, options, fillWithBots);
        if (!first.Ok)
        {
            return first.Refusal;
        }

        Result<LiveTable> opened;
        do
        {
            opened = await OpenAsync(maker, _opener.NameFor(rules, options), first.Value);
        } while (opened.Refusal?.Code == ErrorCodes.GameExists && options["game"] is null);
        return opened;
    }

    private Task<Result<LiveTable>> OpenAsync(Caller? opener, string game, TableInput first) =>
        _directory.OpenAsync(game, opener, async last =>
        {
            if (last is { IsClosed: false })
            {
                return TableOpener.Exists(game);
            }

            if (_openCount >= _maxTables)
            {
                return TableOpener.ServerFull(_maxTables);
            }

            var noSeat = opener is null ? null : await CheckSeatsAsync(opener, game);
            var opened = noSeat ?? await _opener.OpenAsync(game, opener, first, last, this);
            if (!opened.Ok)
            {
                return opened;
            }

            if (opener?.IsGone == true)
            {
                return Refusal.NotAllowed("a newer connection owns this session");
            }

            Interlocked.Increment(ref _openCount);
            return opened;
        });
}
