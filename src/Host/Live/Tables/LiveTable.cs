using System.Security.Cryptography;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// Whoever keeps track of live tables. It is called under the table's lock, before anyone hears of the cause.
/// </summary>
internal interface ITableOwner
{
    /// <summary>A name has a replay at the table from now on.</summary>
    void Joined(LiveTable table, string name);

    void Closed(LiveTable table);

    /// <summary>The last word on what one step of the table writes.</summary>
    void Amend(LiveTable table, List<StoreWrite> writes) { }
}

/// <summary>
/// Gives one <see cref="Table"/> a clock, a journal and listeners. Each input is applied at once, and heard of once it
/// is on disk.
/// </summary>
internal sealed class LiveTable
{
    // A table of bots alone would otherwise hold its caller's thread for a whole game.
    private const int HouseMovesAtOnce = 32;

    // A timer cannot be set much further ahead, and a time limit can be.
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(1);

    private static readonly TableEvent Delayed = new TableEvent.Refused(
        new Refusal(
            ErrorCodes.Unavailable,
            "the server cannot store anything just now; it holds your last command, and a rejoin will show whether that took effect"
        )
    );

    private readonly Lock _lock = new();
    private readonly Table _table;
    private readonly Listeners _listeners;
    private readonly PresenceFeed _presence;
    private readonly TableServices _services;
    private readonly ITableOwner _owner;
    private readonly List<StoreWrite> _writes = [];
    private readonly List<Delivery> _deliveries = [];
    private ITimer? _timer;
    private DateTimeOffset _timerDue = DateTimeOffset.MaxValue;
    private Exception? _loggedFault;
    private Stage _listedAt;
    private int _position;
    private int _delivered;
    private bool _isRetired;
    private volatile bool _isClosed;

    private LiveTable(long id, Table table, int position, TableServices services, ITableOwner owner)
    {
        Id = id;
        _table = table;
        _listeners = new Listeners(id, table);
        _presence = new PresenceFeed(table.Setup.Game, services.Time);
        _position = position;
        _delivered = table.History.Count;
        _services = services;
        _owner = owner;
    }

    public long Id { get; }

    public string Game => _table.Setup.Game;

    public bool IsClosed => _isClosed;

    /// <summary>As of the last input, so that listing takes no table's lock.</summary>
    public TableListing? Listing { get; private set; }

    /// <summary>What the next table of this name calls <c>previous</c>.</summary>
    public string? LatestReceiptId => _table.Receipt?.Id ?? _table.Setup.Previous;

    public IReadOnlyList<string> People
    {
        get
        {
            lock (_lock)
            {
                return [.. _table.People];
            }
        }
    }

    /// <summary>
    /// A table that has taken its first input, unless that was refused. Nothing is stored or sent until
    /// <see cref="Begin"/>.
    /// </summary>
    public static Result<LiveTable> Open(TableSetup setup, TableInput first, TableServices services, ITableOwner owner)
    {
        var live = new LiveTable(
            BitConverter.ToInt64(RandomNumberGenerator.GetBytes(sizeof(long))),
            new Table(setup),
            0,
            services,
            owner
        );
        live.Record(JournalEntry.Write(setup));
        return live.Apply(first).Refusal is { } refusal ? refusal : live;
    }

    /// <summary>A table rebuilt from its journal. It sleeps until <see cref="Resume"/>.</summary>
    public static LiveTable Restore(long id, IReadOnlyList<string> journal, TableServices services, ITableOwner owner)
    {
        var table = Table.Replay(journal);
        return new LiveTable(id, table, journal.Count, services, owner) { _isClosed = table.Stage == Stage.Closed };
    }

    public void Begin(Caller? opener)
    {
        lock (_lock)
        {
            // What a house table said while it opened would reach its maker ahead of `created`.
            _delivered = _table.History.Count;
            if (opener is not null)
            {
                _owner.Joined(this, opener.Name);
                _listeners.Attach(opener);
            }

            Publish(opener, letBotsMove: false);
        }
    }

    /// <summary>
    /// Submits a command only if that neither waits for the table nor holds it for long, as on a socket's thread it
    /// must not.
    /// </summary>
    public bool TrySubmitAtOnce(Caller caller, TableInput.Command command)
    {
        if (!_lock.TryEnter())
        {
            return false;
        }

        try
        {
            bool isQuick = _table.IsQuick(command.Message);
            if (isQuick)
            {
                Submit(caller, command);
            }

            return isQuick;
        }
        finally
        {
            _lock.Exit();
        }
    }

    public void Submit(Caller caller, TableInput.Command command)
    {
        lock (_lock)
        {
            if (caller.IsGone)
            {
                return;
            }

            bool isWatching = _listeners.IsWatching(caller);
            var reply = command.Message is Move { Verb: PresenceLine.Verb } request
                ? _presence.Answer(_table, caller, request, isWatching)
                : Apply(command, isWatching);
            if (reply.Changed && command.Message is TableCommand.JoinRequest)
            {
                _owner.Joined(this, caller.Name);
                _listeners.Attach(caller);
            }

            if (reply.Refusal is { } refusal)
            {
                _deliveries.Add(
                    new Delivery(caller.Client, new TableOutput.Line(Game, new TableEvent.Refused(refusal)))
                );
            }
            else if (reply.Answers is { } answers)
            {
                _deliveries.Add(
                    new Delivery(caller.Client, new TableOutput.Backlog(Game, BacklogKind.Answer, answers))
                );
            }

            Publish(reply.Changed ? caller : null);
        }
    }

    /// <summary>Has a table like this closed one opened. Null also if someone else has just done so.</summary>
    public async Task<Refusal?> RematchAsync(Caller maker, Func<TableInput, Task<Refusal?>> open)
    {
        Result<TableInput.OpenHouse> plan;
        lock (_lock)
        {
            plan = _table.PlanRematch(maker.Name);
        }

        if ((plan.Refusal ?? await open(plan.Value!)) is { } refusal)
        {
            return refusal.Code == ErrorCodes.GameExists ? null : refusal;
        }

        lock (_lock)
        {
            _presence.AddressRematch(maker, _deliveries);
            Publish(null);
        }

        return null;
    }

    public Refusal? Watch(Caller caller)
    {
        lock (_lock)
        {
            var role = _table.RoleOf(caller.Name);
            if (role.HasFlag(Role.Player) || _listeners.IsWatching(caller))
            {
                return Refusal.OutOfOrder($"you already get {Game}'s lines");
            }

            // A host has yet to say whether a table in INIT will be listed.
            if (role == Role.None && (!_table.IsListed || _table.Stage == Stage.Init))
            {
                return Refusal.NotAllowed($"{Game} is not open to spectators");
            }

            _listeners.Watch(caller);
            _services.Journal.Append(
                [],
                [new(caller.Client, Backlog(BacklogKind.Watch, new Viewer(Audience.Watchers)))]
            );
            return null;
        }
    }

    public void Rejoin(Caller caller)
    {
        lock (_lock)
        {
            if (caller.IsGone)
            {
                return;
            }

            var viewer = _table.ViewerOf(caller.Name);
            var kind = viewer.Member?.Mode == JoinMode.Person ? BacklogKind.PersonReplay : BacklogKind.Replay;
            _listeners.Attach(caller);
            _deliveries.Add(new Delivery(caller.Client, Backlog(kind, viewer)));
            Apply(new TableInput.Presence(caller.Name, IsAway: false));
            Publish(null);
        }
    }

    /// <summary>
    /// Takes back a connection that was listening before the table moved, and sends what it has missed.
    /// </summary>
    public void Reattach(Caller caller, int linesHeard, bool isWatching)
    {
        lock (_lock)
        {
            if (isWatching)
            {
                _listeners.Watch(caller);
            }

            if (_table.RoleOf(caller.Name) != Role.None)
            {
                _listeners.Attach(caller);
            }

            _listeners.Address(linesHeard, _deliveries, only: caller);
            Publish(null, letBotsMove: false);
        }
    }

    /// <summary>Marks everyone who has no connection here as away.</summary>
    public void NoteAbsences()
    {
        lock (_lock)
        {
            _table
                .People.Where(name => !_listeners.HasConnection(name))
                .ToList()
                .ForEach(name => Apply(new TableInput.Presence(name, IsAway: true)));
            Publish(null);
        }
    }

    public void Leave(Caller caller)
    {
        lock (_lock)
        {
            _presence.Remove(caller);
            if (_listeners.Detach(caller))
            {
                Apply(new TableInput.Presence(caller.Name, IsAway: true));
                Publish(null);
            }
        }
    }

    /// <summary>
    /// Starts every wait afresh, so that time in which the server was out of reach counts against nobody.
    /// </summary>
    public void Resume(bool afterRestart)
    {
        lock (_lock)
        {
            Apply(new TableInput.Resume(afterRestart));
            Publish(null, letBotsMove: false);
        }
    }

    /// <summary>Stops the clock for good, as the server stops or gives the table up.</summary>
    public void Retire()
    {
        lock (_lock)
        {
            _isRetired = true;
            _timer?.Dispose();
        }
    }

    /// <summary>
    /// Lets the house bots of a table that has just begun or resumed move, and acts on a deadline that has come.
    /// </summary>
    public void Wake()
    {
        lock (_lock)
        {
            _timerDue = DateTimeOffset.MaxValue;
            if (!_isRetired && !_services.Journal.IsFailing)
            {
                Publish(null);
            }
        }
    }

    private TableReply Apply(TableInput input, bool isWatching = false)
    {
        var now = _services.Time.GetUtcNow();
        var reply = _table.Apply(input, now, isWatching);
        if (reply.Changed)
        {
            Record(JournalEntry.Write(input, now));
        }

        return reply;
    }

    private TableOutput.Backlog Backlog(BacklogKind kind, Viewer viewer) =>
        new(Game, kind, _table.History.SeenBy(viewer)) { Reach = (Id, _table.History.Count) };

    private void Record(string entry) =>
        _writes.Add(new StoreWrite.Append(Id, Game, _position++, entry) { Closes = _table.Stage == Stage.Closed });

    private void Publish(Caller? sender, bool letBotsMove = true)
    {
        if (_table.Deadline <= _services.Time.GetUtcNow() && !_services.Journal.IsFailing)
        {
            Apply(new TableInput.Tick());
        }

        int houseMoves = 0;
        for (; letBotsMove && houseMoves < HouseMovesAtOnce && _table.NextHouseMove() is { } move; houseMoves++)
        {
            Apply(move);
        }

        _listeners.Address(_delivered, _deliveries);
        _presence.Address(_table, _deliveries, _listeners);
        _delivered = _table.History.Count;

        // Within a stage, only a lobby changes what is listed.
        if (_table.Stage != _listedAt || _table.Stage == Stage.Rand)
        {
            (Listing, _listedAt) = (_table.Listing, _table.Stage);
        }

        bool closesNow = _table.Stage == Stage.Closed && !_isClosed;
        if (closesNow)
        {
            RecordReceipt();
        }

        _owner.Amend(this, _writes);
        _services.Journal.Append(
            _writes,
            _deliveries,
            sender is null ? null : new Delivery(sender.Client, new TableOutput.Line(Game, Delayed))
        );
        _writes.Clear();
        _deliveries.Clear();
        AfterPublishing(closesNow, botsHaveMore: houseMoves == HouseMovesAtOnce);
    }

    private void AfterPublishing(bool closesNow, bool botsHaveMore)
    {
        if (_table.Fault != _loggedFault)
        {
            _services.Log.TableFaulted(_loggedFault = _table.Fault!, Game);
        }

        if (closesNow)
        {
            _isClosed = true;
            _timer?.Dispose();
            _deliveries.TrimExcess();
            _owner.Closed(this);
        }
        else if (botsHaveMore)
        {
            _services.Journal.SettleAsync().ContinueWith(_ => Wake(), TaskScheduler.Default);
        }

        // A deadline mostly moves later, and then the timer is left to fire early: that is cheaper than setting it for
        // each command.
        if (_table.Deadline is { } deadline && deadline < _timerDue && !_isRetired)
        {
            var wait = deadline - _services.Time.GetUtcNow();
            _timerDue = deadline;
            _timer ??= CreateTimer();
            _timer.Change(
                TimeSpan.FromTicks(Math.Clamp(wait.Ticks, TimeSpan.TicksPerMillisecond, LongestTimer.Ticks)),
                Timeout.InfiniteTimeSpan
            );
        }
    }

    // The timer outlives the connection that happened to make it, and must not keep that connection's context alive.
    private ITimer CreateTimer()
    {
        using var flow = ExecutionContext.SuppressFlow();
        return _services.Time.CreateTimer(
            table => ((LiveTable)table!).Wake(),
            this,
            Timeout.InfiniteTimeSpan,
            Timeout.InfiniteTimeSpan
        );
    }

    private void RecordReceipt()
    {
        if (_table.Receipt is { } receipt)
        {
            byte[] file = ReceiptFile.Sign(receipt, _services.Key);
            _writes.Add(
                new StoreWrite.SaveReceipt(
                    new StoredReceipt(
                        receipt.Id,
                        Game,
                        _table.ClosedAt!.Value,
                        _table.IsListed,
                        string.Join(' ', _table.People),
                        file
                    )
                )
            );
            _services.Metrics.TableClosed(receipt.Verdict);
            _services.Log.TableClosed(Game, receipt.Verdict);
        }
    }
}
