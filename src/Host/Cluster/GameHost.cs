using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Host.Cluster;

/// <summary>One name's tables on this node, under one lease: the open one, and those that are still replayed. They are the tables that a lone server runs.</summary>
internal sealed class GameHost : ITableOwner
{
    private readonly string _game;
    private readonly TableServices _services;
    private readonly TableOpener _opener;
    private readonly RemoteCallers _callers;
    private readonly Lock _lock = new();

    // Each connection's last journaled ticket, and each `new` that made a table here.
    private readonly Dictionary<string, long> _lastTickets = [];
    private readonly Dictionary<LiveTable, DateTimeOffset> _closedAt = [];
    private readonly List<StoreWrite> _indexWrites = [];
    private volatile LiveTable[] _tables = [];
    private TableListing? _listed;

    public GameHost(
        string game,
        IEnumerable<(long Table, string Entry, string? Ticket)> journals,
        Nodes nodes,
        TableServices services
    )
    {
        (_game, _services, _opener, _callers) = (
            game,
            services,
            new TableOpener(services),
            new RemoteCallers(nodes, Lease)
        );
        foreach (var journal in journals.GroupBy(row => row.Table))
        {
            var table = LiveTable.Restore(journal.Key, [.. journal.Select(row => row.Entry)], services, this);
            _tables = [.. _tables, table];
            foreach (string[] ticket in journal.Select(row => row.Ticket?.Split(' ')).OfType<string[]>())
            {
                _lastTickets[ticket[0]] = long.Parse(ticket[1], System.Globalization.CultureInfo.InvariantCulture);
            }

            // A journal that a lone server wrote has no index yet.
            table.People.ToList().ForEach(name => Joined(table, name));
            if (table.IsClosed)
            {
                Closed(table);
            }

            table.Resume(afterRestart: false);
        }
    }

    public Lease Lease { get; } = new();

    public bool IsEmpty => _tables.Length == 0;

    public bool IsOpen => Latest is { IsClosed: false };

    private LiveTable? Latest => _tables.LastOrDefault();

    // The first entry written on a thread that is handling a command is that command's.
    [field: ThreadStatic]
    private static (string Sender, long Number)? CurrentTicket { get; set; }

    /// <summary><paramref name="line"/> has its envelope, which keeps the name as the sender spelled it.</summary>
    public async Task SubmitAsync(Listener listener, long ticket, string line)
    {
        var (game, command) = (Request.AtTable)RequestParser.Parse(line, out _).Value!;
        var caller = CallerFor(listener);
        var input =
            command is TableCommand.Rules
                ? await _opener.ResolveAsync(caller.Name, command)
                : new TableInput.Command(caller.Name, command);
        var stamp = ($"{listener.Connection.Node.ToParsableString()}/{listener.Connection.Number}", ticket);
        var refusal =
            IsRepeat(stamp) ? null
            : !input.Ok ? input.Refusal
            : command is TableCommand.Opening ? await OpenAsync(caller, stamp, game!, input.Value)
            : Latest is { } table ? Under(stamp, () => table.Submit(caller, input.Value))
            : command is TableCommand.Closed ? null
            : Refusal.NoSuchGame(game!);
        if (refusal is not null)
        {
            _services.Journal.Append(
                [],
                [new Delivery(caller.Client, new TableOutput.Line(game!, new TableEvent.Refused(refusal)))]
            );
        }

        _callers.ForgetIf(IsEmpty);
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
        return IsRepeat((ticket, 1))
            ? null
            : first.Refusal
                ?? await OpenAsync(maker is null ? null : CallerFor(maker), (ticket, 1), game, first.Value!);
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
            if (CurrentTicket is { } ticket && writes is [StoreWrite.Append first, ..])
            {
                (writes[0], _lastTickets[ticket.Sender], CurrentTicket) = (
                    first with
                    {
                        Ticket = $"{ticket.Sender} {ticket.Number}",
                    },
                    ticket.Number,
                    null
                );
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

    private static Refusal? Under((string, long) ticket, Action act)
    {
        CurrentTicket = ticket;
        try
        {
            act();
            return null;
        }
        finally
        {
            CurrentTicket = null;
        }
    }

    private bool IsRepeat((string Sender, long Number) ticket)
    {
        lock (_lock)
        {
            return _lastTickets.GetValueOrDefault(ticket.Sender) >= ticket.Number;
        }
    }

    private void ForEach(Action<LiveTable> act) => Array.ForEach(_tables, act);

    /// <summary>A connection that this host meets for the first time may have been listening before the tables moved here.</summary>
    private Caller CallerFor(Listener listener, bool isNew = false)
    {
        var caller = _callers.Find(listener, out bool isFirstMeeting);
        var unheard = _tables.Any(table => table.Id == listener.Table)
            ? _tables.SkipWhile(table => table.Id != listener.Table)
            : _tables.TakeLast(1);
        foreach (var table in isFirstMeeting && !isNew && !caller.IsGone ? unheard : [])
        {
            bool wasHere = table.Id == listener.Table;
            table.Reattach(caller, wasHere ? listener.Lines : 0, wasHere && listener.IsWatching);
        }

        return caller;
    }

    private async Task<Refusal?> OpenAsync(Caller? opener, (string, long) ticket, string game, TableInput first)
    {
        var last = Latest;
        var opened = IsOpen ? TableOpener.Exists(game) : await _opener.OpenAsync(game, opener?.Name, first, last, this);
        lock (_lock)
        {
            // Another call, or this one sent twice, may have opened a table while this one read the store.
            if (!opened.Ok || (Latest is { } latest && latest != last))
            {
                return IsRepeat(ticket) ? null : opened.Refusal ?? TableOpener.Exists(game);
            }

            _tables = [.. _tables, opened.Value];
        }

        return Under(ticket, () => opened.Value.Begin(opener));
    }
}
