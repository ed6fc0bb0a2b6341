using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.Extensions.Hosting;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// All of the tables, in this process. Callers may be on a socket's own thread, so whatever can wait for a table's lock
/// goes to the pool.
/// </summary>
internal sealed class LocalTables : ITables, ITableOwner, ISweepable, IHostedService, IDisposable
{
    private readonly TableIndex _index = new();
    private readonly TableServices _services;
    private readonly TableOpener _opener;
    private readonly int _maxTables;
    private readonly int _maxPerSession;

    public LocalTables(TableServices services, ServerSettings settings, IHostApplicationLifetime lifetime)
    {
        (_services, _opener) = (services, new TableOpener(services));
        (_maxTables, _maxPerSession) = (settings.Get(Limits.Tables), settings.Get(Limits.TablesPerSession));
        services.Metrics.Gauge("tables_open", "Tables that have not closed.", () => _index.OpenCount);
        Restore();
        services.Journal.Recovering += () => ForEachOpen(table => table.Resume(afterRestart: false));
        services.Journal.Recovered += WakeAll;
        lifetime.ApplicationStarted.Register(() => services.Log.Resumed(_index.OpenCount));
    }

    private Refusal SessionFull => TableOpener.SessionFull(_maxPerSession);

    public bool HasTables(string name) => _index.HasTables(name);

    /// <summary>Starts the clocks of the tables that were restored.</summary>
    public Task StartAsync(CancellationToken cancellationToken)
    {
        ForEachOpen(table => table.Resume(afterRestart: true));
        WakeAll();
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    /// <summary>Forgets the tables whose replay has run out.</summary>
    public void Sweep()
    {
        var expired = _index.TakeExpired(_services.Time.GetUtcNow() - TableLimits.Replay, keep: _maxTables);
        expired.ForEach(table => _index.Forget(table, table.People));
        if (expired.Count > 0)
        {
            _services.Journal.Append([new StoreWrite.DropJournals([.. expired.Select(table => table.Id)])], []);
        }
    }

    public ValueTask SubmitAsync(Caller caller, string game, TableCommand command) =>
        !_services.Journal.IsFailing
        && _index.Find(game)?.TrySubmitAtOnce(caller, new TableInput.Command(caller.Name, command)) == true
            ? ValueTask.CompletedTask
            : new ValueTask(SubmitInPoolAsync(caller, game, command));

    public Task<bool> SettleAsync() => _services.Journal.SettleAsync();

    public async Task<Result<string>> CreateAsync(Caller? maker, string rules, Terms options, bool fillWithBots = false)
    {
        var first = await _opener.ResolveAsync(rules, options, fillWithBots);
        if (!first.Ok)
        {
            return first.Refusal;
        }

        Result<LiveTable> opened;
        do
        {
            opened = await OpenAsync(maker, _opener.NameFor(rules, options), first.Value);
        } while (opened.Refusal?.Code == ErrorCodes.GameExists && options["game"] is null);
        if (!opened.Ok)
        {
            return opened.Refusal;
        }

        if (!await _services.Journal.SettleAsync())
        {
            return Journal.Unavailable;
        }

        _ = Task.Run(opened.Value.Wake);
        return opened.Value.Game;
    }

    public Task<Refusal?> WatchAsync(Caller caller, string game) =>
        Task.Run(() =>
            _services.Journal.IsFailing ? Journal.Unavailable
            : _index.Find(game) is not { } table ? Refusal.NoSuchGame(game)
            : _index.TryWatch(caller, table, _maxPerSession) ? table.Watch(caller)
            : TableOpener.WatchingTooMany(_maxPerSession)
        );

    public Task<int> RejoinAsync(Caller caller) =>
        Task.Run(() =>
        {
            var tables = _index.TablesOf(caller.Name);
            tables.ForEach(table => table.Rejoin(caller));
            return tables.Count;
        });

    public Task LeaveAsync(Caller caller) =>
        Task.Run(() =>
            _index
                .TakeWatched(caller)
                .Union(_index.TablesOf(caller.Name))
                .ToList()
                .ForEach(table => table.Leave(caller))
        );

    public Task<IReadOnlyList<TableListing>> ListAsync(string? rules, string? after, int most) =>
        Listings(
            _index.Open(
                table =>
                    table.Listing is { } listing
                    && (rules is null || listing.Terms["rules"] == rules)
                    && Names.Comparer.Compare(table.Game, after) > 0,
                most
            )
        );

    public Task<IReadOnlyList<TableListing>> ListOpenAsync(string rules) =>
        Listings(
            _index
                .Open(table => table.Listing is { IsOpen: true } listing && listing.Terms["rules"] == rules)
                .OrderBy(entry => entry.Order)
        );

    public void Joined(LiveTable table, string name) => _index.Enrol(name, table);

    public void Closed(LiveTable table) => _index.MarkClosed(table, _services.Time.GetUtcNow());

    public void Dispose() => ForEachOpen(table => table.Retire());

    private static Task<IReadOnlyList<TableListing>> Listings(IEnumerable<(long Order, LiveTable Table)> tables) =>
        Task.FromResult<IReadOnlyList<TableListing>>([
            .. tables.Select(entry => entry.Table.Listing).OfType<TableListing>(),
        ]);

    private void ForEachOpen(Action<LiveTable> act) => _index.Open(_ => true).ForEach(entry => act(entry.Table));

    private void WakeAll() => Task.Run(() => ForEachOpen(table => table.Wake()));

    private void Restore()
    {
        foreach (var (id, entries) in _services.Store.LoadJournals())
        {
            LiveTable table;
            try
            {
                table = LiveTable.Restore(id, entries, _services, this);
            }
            catch (Exception problem) when (problem is FormatException or System.Text.Json.JsonException)
            {
                throw new PlainException(
                    $"A table in the database cannot be resumed ({problem.Message.TrimEnd('.')}); restore the database from a backup."
                );
            }

            _index.TryAdd(table, replacing: _index.Find(table.Game));
            foreach (string name in table.People)
            {
                _index.Enrol(name, table);
            }

            // Its ten minutes start again, since its players could not rejoin while the server was down.
            if (table.IsClosed)
            {
                Closed(table);
            }
        }
    }

    private void Submit(Caller caller, string game, TableInput.Command command)
    {
        bool isJoining = command.Message is TableCommand.JoinRequest;
        if (_index.Find(game) is not { } table)
        {
            // The server does not wait for `closed`, so one may come when the table is long gone.
            Refuse(caller, game, command.Message is TableCommand.Closed ? null : Refusal.NoSuchGame(game));
        }
        else if (
            _services.Journal.IsFailing
            || (
                isJoining
                && !_index.IsAtFewerThan(caller.Name, _maxPerSession)
                && !table.People.Contains(caller.Name, Names.Comparer)
            )
        )
        {
            Refuse(caller, game, _services.Journal.IsFailing ? Journal.Unavailable : SessionFull);
        }
        else
        {
            table.Submit(caller, command);
        }
    }

    private async Task SubmitInPoolAsync(Caller caller, string game, TableCommand command)
    {
        await Task.Yield();
        if (command == PresenceLine.Rematch.Request && await ReopenAsync(caller, game) is { } noRematch)
        {
            Refuse(caller, game, noRematch);
            return;
        }

        var input =
            command is TableCommand.Rules
                ? await _opener.ResolveAsync(caller.Name, command)
                : new TableInput.Command(caller.Name, command);
        if (input.Ok && command is not TableCommand.Opening)
        {
            Submit(caller, game, input.Value);
        }
        else
        {
            Refuse(caller, game, input.Refusal ?? (await OpenAsync(caller, game, input.Value!)).Refusal);
        }
    }

    private async Task<Refusal?> ReopenAsync(Caller maker, string game) =>
        _index.Find(game) is { IsClosed: true } last
            ? await last.RematchAsync(maker, async first => (await OpenAsync(maker, last.Game, first)).Refusal)
            : null;

    private async Task<Result<LiveTable>> OpenAsync(Caller? opener, string game, TableInput first)
    {
        var last = _index.Find(game);
        var opened =
            _services.Journal.IsFailing ? Journal.Unavailable
            : last is { IsClosed: false } ? TableOpener.Exists(game)
            : _index.OpenCount >= _maxTables ? TableOpener.ServerFull(_maxTables)
            : opener is not null && !_index.IsAtFewerThan(opener.Name, _maxPerSession) ? SessionFull
            : await _opener.OpenAsync(game, opener?.Name, first, last, this);
        if (!opened.Ok)
        {
            return opened;
        }

        if (opener?.IsGone == true || !_index.TryAdd(opened.Value, replacing: last))
        {
            return opener?.IsGone == true
                ? Refusal.NotAllowed("a newer connection owns this session")
                : TableOpener.Exists(game);
        }

        opened.Value.Begin(opener);
        return opened;
    }

    private void Refuse(Caller caller, string game, Refusal? refusal)
    {
        if (refusal is null)
        {
            return;
        }

        // An error waits its turn behind the answers before it, unless those are stuck.
        var error = new TableOutput.Line(game, new TableEvent.Refused(refusal));
        if (_services.Journal.IsFailing)
        {
            caller.Client.Receive(error);
            caller.Client.Flush();
        }
        else
        {
            _services.Journal.Append([], [new Delivery(caller.Client, error)]);
        }
    }
}
