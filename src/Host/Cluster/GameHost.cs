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
    private readonly string _game;
    private readonly TableServices _services;
    private readonly TableOpener _opener;
    private readonly RemoteCallers _callers;
    private readonly Lock _lock = new();

    private readonly Tickets _tickets = new();
    private readonly Dictionary<LiveTable, DateTimeOffset> _closedAt = [];
    private readonly List<StoreWrite> _indexWrites = [];
    private volatile LiveTable[] _tables = [];
    private TableListing? _listed;

    public GameHost(string game, IEnumerable<JournalRow> journals, Nodes nodes, TableServices services)
    {
        _game = game;
        _services = services;
        _opener = new TableOpener(services);
        _callers = new RemoteCallers(nodes, Lease);
        foreach (var journal in journals.GroupBy(row => row.Table))
        {
            Restore(journal.Key, [.. journal]);
        }
    }

    public Lease Lease { get; } = new();

    public bool IsEmpty => _tables.Length == 0;

    public bool IsOpen => Latest is { IsClosed: false };

    private LiveTable? Latest => _tables.LastOrDefault();

    /// <summary><paramref name="line"/> has its envelope, which keeps the name as the sender spelled it.</summary>
    public async Task SubmitAsync(Listener listener, long ticket, string line)
    {
        var (game, command) = (Request.AtTable)RequestParser.Parse(line, out _).Value!;
        var caller = CallerFor(listener);
        if (await ApplyAsync(caller, Ticket.Of(listener.Connection, ticket), game!, command) is { } refusal)
        {
            var error = new TableOutput.Line(game!, new TableEvent.Refused(refusal));
            _services.Journal.Append([], [new Delivery(caller.Client, error)]);
        }

        // Where there is no table, there is nobody to remember.
        if (IsEmpty)
        {
            _callers.Clear();
        }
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
        var first = await _opener.ResolveAsync(rules, options, fillWithBots);
        var stamp = new Ticket(ticket, 1);
        if (_tickets.Holds(stamp))
        {
            return null;
        }

        if (!first.Ok)
        {
            return first.Refusal;
        }

        return await OpenAsync(maker is null ? null : CallerFor(maker), stamp, game, first.Value);
    }

    public Refusal? Watch(Listener listener) =>
        Latest is { } table
            ? table.Watch(CallerFor(listener, isNew: listener.Table is null))
            : Refusal.NoSuchGame(_game);

    public int Rejoin(Listener listener)
    {
        var caller = CallerFor(listener, isNew: true);
        var tables = Array.FindAll(_tables, table => table.People.Contains(caller.Name, Names.Comparer));
        Array.ForEach(tables, table => table.Rejoin(caller));
        return tables.Length;
    }

    public void Reattach(Listener listener) => CallerFor(listener);

    public void Leave(Func<ConnectionId, bool> which)
    {
        foreach (var caller in _callers.Remove(which))
        {
            ForEach(table => table.Leave(caller));
        }
    }

    public void NoteAbsences() => ForEach(table => table.NoteAbsences());

    public void Resume() => ForEach(table => table.Resume(afterRestart: false));

    public void Wake() => Latest?.Wake();

    public void Retire() => ForEach(table => table.Retire());

    /// <summary>Forgets the tables whose replay has run out.</summary>
    public void Sweep()
    {
        lock (_lock)
        {
            var expired = _closedAt
                .Where(closed => closed.Value + TableLimits.Replay <= _services.Time.GetUtcNow())
                .Select(closed => closed.Key)
                .ToList();
            if (expired.Count > 0)
            {
                expired.ForEach(table => _closedAt.Remove(table));
                _tables = [.. _tables.Except(expired)];
                _services.Journal.Append(
                    [new StoreWrite.DropJournals([.. expired.Select(table => table.Id)]) { Lease = Lease }],
                    []
                );
            }
        }
    }

    public void Joined(LiveTable table, string name)
    {
        lock (_lock)
        {
            _indexWrites.Add(new StoreWrite.Enrol(table.Id, _game, name));
        }
    }

    public void Closed(LiveTable table)
    {
        lock (_lock)
        {
            _closedAt[table] = _services.Time.GetUtcNow();
        }
    }

    public void Amend(LiveTable table, List<StoreWrite> writes)
    {
        lock (_lock)
        {
            if (writes is [StoreWrite.Append first, ..] && _tickets.TakeCurrent() is { } ticket)
            {
                writes[0] = first with { Ticket = ticket.ToString() };
            }

            if (table == Latest && table.Listing != _listed)
            {
                _listed = table.Listing;
                writes.Add(new StoreWrite.List(table.Id, _game, _listed?.Terms["rules"], _listed?.ToString()));
            }

            writes.AddRange(_indexWrites);
            _indexWrites.Clear();
        }

        for (int index = 0; index < writes.Count; index++)
        {
            writes[index] = writes[index] with { Lease = Lease };
        }
    }

    private void Restore(long id, List<JournalRow> journal)
    {
        var table = LiveTable.Restore(id, journal.ConvertAll(row => row.Entry), _services, this);
        _tables = [.. _tables, table];
        foreach (var ticket in journal.Select(row => row.Ticket).OfType<Ticket>())
        {
            _tickets.Add(ticket);
        }

        // A journal that a lone server wrote has no index yet.
        foreach (string name in table.People)
        {
            Joined(table, name);
        }

        if (table.IsClosed)
        {
            Closed(table);
        }

        table.Resume(afterRestart: false);
    }

    private async Task<Refusal?> ApplyAsync(Caller caller, Ticket ticket, string game, TableCommand command)
    {
        var input =
            command is TableCommand.Rules
                ? await _opener.ResolveAsync(caller.Name, command)
                : new TableInput.Command(caller.Name, command);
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

        Tickets.Under(ticket, () => table.Submit(caller, input.Value));
        return null;
    }

    private void ForEach(Action<LiveTable> act) => Array.ForEach(_tables, act);

    /// <summary>
    /// A connection that this host meets for the first time may have been listening before the tables moved here.
    /// </summary>
    private Caller CallerFor(Listener listener, bool isNew = false)
    {
        bool isKnown = _callers.Knows(listener.Connection);
        var caller = _callers.Find(listener);
        if (isKnown || isNew || caller.IsGone)
        {
            return caller;
        }

        int lastHeard = Array.FindIndex(_tables, table => table.Id == listener.Table);
        var unheard = lastHeard < 0 ? _tables.TakeLast(1) : _tables.Skip(lastHeard);
        foreach (var table in unheard)
        {
            bool wasHere = table.Id == listener.Table;
            table.Reattach(caller, wasHere ? listener.Lines : 0, wasHere && listener.IsWatching);
        }

        return caller;
    }

    private async Task<Refusal?> OpenAsync(Caller? opener, Ticket ticket, string game, TableInput first)
    {
        var last = Latest;
        var opened = IsOpen ? TableOpener.Exists(game) : await _opener.OpenAsync(game, opener?.Name, first, last, this);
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
