using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Host.Cluster;

/// <summary>
/// One name's tables on this node, under one lease: the open one, and those that are still replayed. They are the
/// tables that a lone server runs.
/// </summary>
internal sealed class GameHost : ITableOwner
{
    private readonly Nodes _nodes;
    private readonly TableServices _services;
    private readonly TableOpener _opener;
    private readonly RemoteCallers _callers;
    private readonly Lock _lock = new();

    private readonly Tickets _tickets = new();
    private readonly Dictionary<LiveTable, DateTimeOffset> _closedAt = [];
    private volatile LiveTable[] _tables = [];

    public GameHost(string game, IEnumerable<TableCard> cards, Nodes nodes, TableServices services)
    {
        Game = game;
        _nodes = nodes;
        _services = services;
        _opener = new TableOpener(services);
        _callers = new RemoteCallers(nodes, Lease);
        _tables = [.. cards.Select(card => LiveTable.Stored(card, services, this))];
        Array.ForEach(Array.FindAll(_tables, table => table.IsClosed), Closed);
    }

    public string Game { get; }

    public Lease Lease { get; } = new();

    public bool ResendsLines => true;

    public bool IsEmpty => _tables.Length == 0;

    public bool IsOpen => Latest is { IsClosed: false };

    /// <summary>Whether some node must have the game just now. Otherwise the upkeep wakes it when it is due.</summary>
    public bool IsWatchful => Latest?.Runner.Card.IsWatchful == true;

    private LiveTable? Latest => _tables.LastOrDefault();

    /// <summary>Wakes the open table, and learns which commands its journal holds.</summary>
    public async Task LoadAsync(ClusterIndex index)
    {
        foreach (var table in _tables.Where(table => !table.IsClosed))
        {
            RetryIfUnavailable(
                await table.Runner.InTurnAsync(caller: null, () =>
                    table.Runner.Step(caller: null, _ => null, letBotsMove: false)
                )
            );
        }

        // Read second, so that no entry that an earlier owner adds meanwhile is replayed without its ticket.
        (IsEmpty ? [] : await index.TicketsAsync(Game)).ForEach(_tickets.Add);
    }

    /// <summary><paramref name="line"/> has its envelope, which keeps the name as the sender spelled it.</summary>
    public async Task SubmitAsync(Listener listener, long ticket, string line)
    {
        var (game, command) = (Request.AtTable)RequestParser.Parse(line, out _).Value!;
        var stamp = Ticket.Of(listener.Connection, ticket);

        // Whoever had the name before may have been here, and a newcomer has not missed that one's lines.
        bool isNewcomer = command is TableCommand.JoinRequest && listener.Table is null && !_tickets.Holds(stamp);
        var caller = CallerFor(listener, isNew: isNewcomer);
        _callers.NoteTicket(listener.Connection, stamp);
        await AnswerAsync(caller, stamp, game!, command);

        // Where there is no table, there is nobody to remember.
        if (IsEmpty)
        {
            _callers.Clear();
        }
    }

    /// <summary>
    /// Takes a command that came by <see cref="Express"/>, and sends its outcome. False if it needs the grain: only
    /// calls keep Orleans from collecting that, so only they may wake a table.
    /// </summary>
    public bool TrySubmitDirectly(ConnectionId from, long number, Request.AtTable request)
    {
        if (Latest is not { IsClosed: false, Runner.Awake: not null } table || _services.Journal.IsFailing)
        {
            return false;
        }

        if (_callers.TakeTicket(from, number) is not var (caller, ticket))
        {
            return false;
        }

        var input = new TableInput.Command(caller.Name, request.Command);
        bool isApplied = false;
        _tickets.RunOnceIfFree(ticket, () => isApplied = table.TrySubmitAtOnce(caller, input));
        if (isApplied)
        {
            SendOutcome(from, number, isDone: true);
        }
        else
        {
            _ = Task.Run(async () => SendOutcome(from, number, await TryAnswerAsync(caller, ticket, request)));
        }

        return true;
    }

    public async Task<Refusal?> CreateAsync(
        Listener? maker,
        string ticket,
        string game,
        string rules,
        Terms options,
        bool fillWithBots
    )
    {
        var opener = maker is null ? null : CallerFor(maker);
        using var turn = await _services.TakeTurnAsync(opener);
        var first = await _opener.ResolveAsync(opener, rules, options, fillWithBots);
        var stamp = new Ticket(ticket, 1);
        if (_tickets.Holds(stamp))
        {
            return null;
        }

        if (!first.Ok)
        {
            return first.Refusal;
        }

        return await OpenAsync(opener, stamp, game, first.Value);
    }

    public async Task<Refusal?> WatchAsync(Listener listener)
    {
        if (Latest is not { } table)
        {
            return Refusal.NoSuchGame(Game);
        }

        var caller = CallerFor(listener, isNew: listener.Table is null);
        return RetryIfUnavailable(await table.Runner.InTurnAsync(caller, () => table.Watch(caller)));
    }

    public async Task<int> RejoinAsync(Listener listener)
    {
        var caller = CallerFor(listener, isNew: true);
        int replayed = 0;
        foreach (var table in _tables)
        {
            replayed += await table.Runner.InTurnAsync(caller, () => table.Rejoin(caller)) ? 1 : 0;
        }

        return replayed;
    }

    public async Task<Refusal?> EndAsync() =>
        Latest is { } table
            ? RetryIfUnavailable(await table.Runner.InTurnAsync(caller: null, table.End))
            : Refusal.NoSuchGame(Game);

    public void Reattach(Listener listener) => CallerFor(listener);

    public void Leave(Func<ConnectionId, bool> which)
    {
        foreach (var caller in _callers.Remove(which))
        {
            ForEach(table => table.Leave(caller));
        }
    }

    public void NoteAbsences()
    {
        if (IsOpen)
        {
            Latest!.Runner.NoteAbsence(caller: null);
        }
    }

    public void Wake() => Latest?.Runner.Wake();

    public void Retire() => ForEach(table => table.Runner.Retire());

    /// <summary>Forgets the tables whose replay has run out.</summary>
    public void Sweep()
    {
        List<LiveTable> expired;
        lock (_lock)
        {
            var closedBy = _services.Time.GetUtcNow() - TableLimits.Replay;
            expired = [.. _closedAt.Where(closed => closed.Value <= closedBy).Select(closed => closed.Key)];
            expired.ForEach(table => _closedAt.Remove(table));
            _tables = [.. _tables.Except(expired)];
        }

        if (expired.Count > 0)
        {
            expired.ForEach(table => table.Runner.Retire());
            _services.Journal.Append(
                [new StoreWrite.DropJournals([.. expired.Select(table => table.Id)]) { Lease = Lease }],
                []
            );
        }
    }

    /// <summary>
    /// A table that was awake has been out of reach until now. One that slept was so only if every node was down.
    /// </summary>
    public (TableInput.Resume Input, DateTimeOffset Time)? ResumptionOf(TableCard card, Table table)
    {
        var since = card.IsWatchful ? _services.Time.GetUtcNow() : _services.StartedAt;
        bool needsTime = card.IsWatchful || table.Now.ToUnixTimeMilliseconds() < since.ToUnixTimeMilliseconds();
        return needsTime ? (new TableInput.Resume(AfterRestart: false), since) : null;
    }

    public void Overtaken() => Lease.Lose();

    public void Closed(LiveTable table)
    {
        lock (_lock)
        {
            _closedAt[table] = _services.Time.GetUtcNow();
        }
    }

    public void Amend(List<StoreWrite> writes)
    {
        int command = writes.FindIndex(write => write is StoreWrite.Append { IsCommand: true });
        if (command >= 0 && _tickets.TakeCurrent() is { } ticket)
        {
            writes[command] = (StoreWrite.Append)writes[command] with { Ticket = ticket.ToString() };
        }

        for (int index = 0; index < writes.Count; index++)
        {
            writes[index] = writes[index] with { Lease = Lease };
        }
    }

    /// <summary>The call is made again, here or wherever the table goes.</summary>
    private static Refusal? RetryIfUnavailable(Refusal? refusal) =>
        refusal == Journal.Unavailable ? throw new IOException(refusal.Text) : refusal;

    private void SendOutcome(ConnectionId to, long ticket, bool isDone)
    {
        var courier = _nodes.CourierTo(to.Node);
        Delivery Saying(bool isSo) =>
            new Outcome(courier, new OutcomeMail(to.Number, ticket, isSo), Lease).AsDelivery();
        _services.Journal.Append([], [Saying(isDone)], ifDelayed: Saying(false));
    }

    private async Task<bool> TryAnswerAsync(Caller caller, Ticket ticket, Request.AtTable request)
    {
        try
        {
            await AnswerAsync(caller, ticket, request.Game!, request.Command);
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private async Task AnswerAsync(Caller caller, Ticket ticket, string game, TableCommand command)
    {
        var notReopened = command == PresenceLine.Rematch.Request ? await ReopenAsync(caller) : null;
        if ((notReopened ?? await ApplyAsync(caller, ticket, game, command)) is { } refusal)
        {
            var error = new TableOutput.Line(game, new TableEvent.Refused(refusal));
            _services.Journal.Append([], [new Delivery(caller.Client, error)]);
        }
    }

    /// <summary>
    /// A request that is sent again finds the next table open, so the opening needs no lasting ticket.
    /// </summary>
    private async Task<Refusal?> ReopenAsync(Caller maker)
    {
        if (Latest is not { IsClosed: true } last)
        {
            return null;
        }

        var plan = await last.Runner.InTurnAsync(maker, () => last.PlanRematch(maker));
        using var turn = await _services.TakeTurnAsync(maker);
        var ticket = new Ticket(Guid.NewGuid().ToString("N"), 1);
        return RetryIfUnavailable(
            plan.Refusal ?? last.FinishRematch(maker, await OpenAsync(maker, ticket, last.Game, plan.Value!))
        );
    }

    private async Task<Refusal?> ApplyAsync(Caller caller, Ticket ticket, string game, TableCommand command)
    {
        var input = await _opener.ResolveAsync(caller, command);
        if (_tickets.Holds(ticket))
        {
            return null;
        }

        if (!input.Ok)
        {
            return input.Refusal;
        }

        if (command is TableCommand.Opening)
        {
            return await OpenAsync(caller, ticket, game, input.Value);
        }

        if (Latest is not { } table)
        {
            // The server does not wait for `closed`, so one may come when the table is long gone.
            return command is TableCommand.Closed ? null : Refusal.NoSuchGame(game);
        }

        // The same command may have been sent again while this one waited for its turn.
        Refusal? unreached = null;
        await table.Runner.InTurnAsync(caller, () =>
            _tickets.RunOnce(ticket, () => unreached = table.Submit(caller, input.Value))
        );
        return RetryIfUnavailable(unreached);
    }

    private void ForEach(Action<LiveTable> act) => Array.ForEach(_tables, act);

    /// <summary>
    /// A connection that this host meets for the first time may have been listening before the tables moved here.
    /// </summary>
    private Caller CallerFor(Listener listener, bool isNew = false)
    {
        var caller = _callers.Find(listener, out bool wasKnown);
        if (wasKnown || isNew || caller.IsGone)
        {
            return caller;
        }

        int lastHeard = Array.FindIndex(_tables, table => table.Id == listener.Table);
        var unheard = lastHeard < 0 ? _tables.TakeLast(1) : _tables.Skip(lastHeard);
        foreach (var table in unheard)
        {
            bool wasHere = table.Id == listener.Table;
            table.Reattach(caller, wasHere ? listener.Lines : 0, wasHere && listener.IsWatching);
            if (wasHere && listener.FollowsPresence)
            {
                RetryIfUnavailable(table.Submit(caller, new TableInput.Command(caller.Name, PresenceLine.Follow)));
            }
        }

        return caller;
    }

    private async Task<Refusal?> OpenAsync(Caller? opener, Ticket ticket, string game, TableInput first)
    {
        var last = Latest;
        var opened = IsOpen ? TableOpener.Exists(game) : await _opener.OpenAsync(game, opener, first, last, this);
        lock (_lock)
        {
            // Another call, or this one sent twice, may have opened a table while this one read the store.
            bool isOvertaken = Latest is { } latest && latest != last;
            if (!opened.Ok || isOvertaken)
            {
                return _tickets.Holds(ticket) ? null : opened.Refusal ?? TableOpener.Exists(game);
            }

            _tables = [.. _tables, opened.Value];
        }

        Tickets.Under(ticket, () => opened.Value.Begin(opener));
        return null;
    }
}
