using System.Data.Common;
using System.Diagnostics;
using Fairdice.Engine.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// Runs one table a step at a time, and gives it a clock. A table that nobody uses goes to sleep, which leaves only
/// this and its listeners in memory, and the next step rebuilds it from its journal.
/// </summary>
internal sealed class TableRunner
{
    // A table of bots alone would otherwise hold its caller's thread for a whole game.
    private const int HouseMovesAtOnce = 32;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan SlowReplay = TimeSpan.FromMilliseconds(100);

    // One that seems to take longer was interrupted, as by the collector, and that is not its client's doing.
    private static readonly TimeSpan LongestQuickStep = TimeSpan.FromMicroseconds(250);

    private readonly Lock _lock = new();
    private readonly LiveTable _live;
    private readonly TableServices _services;
    private readonly ITableOwner _owner;
    private readonly TableAlarm _alarm;
    private volatile AwakeTable? _awake;
    private volatile TableCard _card;
    private Task<bool>? _lastWrites;

    // The length of the journal as this left it. Null until its first step.
    private int? _entries;
    private bool _botsMayHaveMoves;
    private bool _owesAbsences;
    private bool _owesRetry;
    private bool _isRetired;

    public TableRunner(LiveTable live, TableCard card, TableServices services, ITableOwner owner)
    {
        _live = live;
        _card = card;
        _services = services;
        _owner = owner;
        _alarm = new TableAlarm(services.Time, Wake);
        Listeners = new Listeners(live, services.Budget);
    }

    /// <summary>One step's inputs. It gives the caller whose command changed the table, if one did.</summary>
    public delegate Caller? Act(AwakeTable awake);

    public static Refusal Damaged { get; } =
        new(ErrorCodes.Unavailable, "this table's journal is damaged, so it cannot go on; the server's log says more");

    public TableCard Card => _card;

    /// <summary>For use within a step.</summary>
    public Listeners Listeners { get; }

    /// <summary>For use within a step.</summary>
    public PresenceFeed Presence => field ??= new PresenceFeed(_card.Game, _services.Time);

    /// <summary>What the next table of this name calls <c>previous</c>. If null, the store knows.</summary>
    public string? LatestReceiptId { get; private set; }

    /// <summary>When the table last queued a write or a line, as a <see cref="Stopwatch"/> timestamp.</summary>
    public long LastUsed { get; private set; }

    public AwakeTable? Awake => _awake;

    /// <summary>Awaited by whoever is about to ask for a step that may take long.</summary>
    public async Task<T> InTurnAsync<T>(Caller? caller, Func<T> work)
    {
        var awake = _awake;
        var share = caller?.ShareOf(_services.Budget) ?? awake?.Keeper ?? _services.Budget.House;
        bool isHeavy = awake?.IsHeavy ?? (_card.Bytes > AwakeTable.HeavyBytes || _card.Work > SlowReplay);
        using var turn = await _services.Awake.TakeTurnAsync(share, isHeavy, awake is null ? _card.Bytes : 0);
        var result = work();

        // Its receipt is in memory until it is on disk.
        if (isHeavy && _card.IsClosed)
        {
            await _services.Journal.SettleAsync();
        }

        return result;
    }

    /// <summary>Takes over a table that has just been made.</summary>
    public void Adopt(AwakeTable awake) => _awake = awake;

    /// <summary>A new table's first step. Its house bots wait for <see cref="Wake"/>.</summary>
    public void Begin(Caller? opener, Action<AwakeTable> act)
    {
        lock (_lock)
        {
            var awake = _awake!;
            act(awake);
            Finish(awake, opener, letBotsMove: false);
            _services.Awake.Add(this);
        }
    }

    /// <summary>Null unless the table could not be woken, or lost touch with its past halfway.</summary>
    public Refusal? Step(Caller? caller, Act act, bool letBotsMove = true)
    {
        lock (_lock)
        {
            try
            {
                if ((_awake ?? Rebuild(caller)) is not { } awake)
                {
                    return Refusal.NoSuchGame(_card.Game);
                }

                CatchUp(awake);
                Finish(awake, act(awake), letBotsMove);
                return null;
            }
            catch (Exception problem) when (problem is IOException or DbException)
            {
                Abandon(problem);
                return Journal.Unavailable;
            }
            catch (FormatException damage) when (_awake is null)
            {
                SetAside(damage);
                return Damaged;
            }
        }
    }

    /// <summary>
    /// Takes a step only if the table is awake, free, and sure to be quick with the command. Many quick steps make a
    /// slow one, so a busy client gets none.
    /// </summary>
    public bool TryQuickStep(Caller caller, TableCommand command, Act act)
    {
        var share = caller.ShareOf(_services.Budget);
        if (share.IsBusy || !_lock.TryEnter())
        {
            return false;
        }

        try
        {
            if (_awake is not { } awake || !awake.IsQuick(command))
            {
                return false;
            }

            long began = Stopwatch.GetTimestamp();
            var refusal = Step(caller: null, act);
            var spent = Stopwatch.GetElapsedTime(began);
            share.AddWork(spent < LongestQuickStep ? spent : LongestQuickStep);
            return refusal is null;
        }
        finally
        {
            _lock.Exit();
        }
    }

    /// <summary>Lets the house bots move, and acts on a deadline that has come.</summary>
    public void Wake() => _ = WakeAsync();

    public async Task WakeAsync()
    {
        if (!_isRetired && !_services.Awake.HoldBack(this, needsStore: true))
        {
            await InTurnAsync(caller: null, WakeNow);
        }
    }

    /// <summary>True if this was the connection of a name that an open table should now miss.</summary>
    public bool Detach(Caller caller)
    {
        lock (_lock)
        {
            Presence.Remove(caller);
            return Listeners.Detach(caller) && !_card.IsClosed;
        }
    }

    /// <summary>Marks a caller's name, or else everyone, as away if it has no connection here.</summary>
    public Refusal? NoteAbsence(Caller? caller)
    {
        lock (_lock)
        {
            var refusal = Step(caller, awake =>
            {
                MarkAbsent(awake, caller is null ? [.. awake.Table.People] : [caller.Name]);
                return null;
            });
            _owesAbsences |= refusal is not null;
            return refusal;
        }
    }

    /// <summary>Lets go of the table's memory, if it has not been used since all that it wrote was on disk.</summary>
    public void TrySleep(long durableBefore)
    {
        if (!_lock.TryEnter())
        {
            return;
        }

        try
        {
            if (_awake is { } awake && LastUsed < durableBefore && !_isRetired)
            {
                Sleep(awake);
            }
        }
        finally
        {
            _lock.Exit();
        }
    }

    /// <summary>Retires a sleeping table of which the store knows everything, and that nobody hears.</summary>
    public bool TryRetire(long durableBefore)
    {
        if (!_lock.TryEnter())
        {
            return false;
        }

        try
        {
            bool isUnused = _awake is null && LastUsed < durableBefore && Listeners.IsEmpty && !_owesRetry;
            if (isUnused)
            {
                Retire();
            }

            return isUnused;
        }
        finally
        {
            _lock.Exit();
        }
    }

    /// <summary>Stops for good, as the server stops, forgets the table or gives it up.</summary>
    public void Retire()
    {
        lock (_lock)
        {
            _isRetired = true;
            _alarm.Stop();
            Listeners.DetachAll(_ => true);
            Release();
        }
    }

    private Refusal? WakeNow()
    {
        lock (_lock)
        {
            // The alarm often rings early, and that is no reason to rebuild a table or to keep one awake.
            var due = _awake is { } awake ? awake.Table.Deadline : _card.Due;
            bool isUpToDate = !_botsMayHaveMoves && !_owesRetry && (_entries is not null || !_card.IsWatchful);
            if (isUpToDate && due > _services.Time.GetUtcNow())
            {
                _alarm.RingBy(due.Value);
                return null;
            }

            return _isRetired || _card.IsClosed ? null : Step(caller: null, _ => null);
        }
    }

    /// <summary>Null if the store no longer has the table.</summary>
    private AwakeTable? Rebuild(Caller? caller)
    {
        if (_isRetired || !AreLastWritesOnDisk())
        {
            throw new IOException("the table's last writes are not on disk, or it is no longer this server's");
        }

        if (_services.Store.Tables.Find(_card.Id) is not { } card)
        {
            return null;
        }

        long began = Stopwatch.GetTimestamp();
        var recorder = TableRecorder.Replay(card.Id, _services);
        if (recorder.Entries != (_entries ?? recorder.Entries))
        {
            _owner.Overtaken();
            throw new IOException("another server has written to the table while it slept");
        }

        // A plug-in that broke only now, or only then, must neither end a table nor reopen one.
        if (card.Run is not null && card.IsClosed != (recorder.Table.Stage == Stage.Closed))
        {
            throw new FormatException("The table's rules no longer play its journal to the same end.");
        }

        var share = _services.ShareOf(caller);
        var awake = new AwakeTable(recorder, card with { Game = recorder.Table.Setup.Game }, share, _services);
        awake.Work = Stopwatch.GetElapsedTime(began);
        _awake = awake;
        _card = awake.Card;
        _owesRetry = false;
        _services.Awake.Add(this);
        _services.Metrics.TableRebuilt();
        Listeners.Rebind(awake.Table);
        if (card.Run is null)
        {
            awake.Table.People.ToList().ForEach(awake.Enrol);
        }

        if (_services.Restoration.MustEnd(card.Id))
        {
            awake.Apply(TableInput.End.OfRestoredCopy, _services.Time.GetUtcNow());
        }

        if (_entries is null && _owner.ResumptionOf(card, awake.Table) is var (resume, time))
        {
            awake.Apply(resume, time);
        }

        ResumeAfterTrouble(awake);
        if (_owesAbsences)
        {
            MarkAbsent(awake, [.. awake.Table.People]);
        }

        Finish(awake, sender: null, letBotsMove: false);
        _owesAbsences = false;
        return awake;
    }

    private bool AreLastWritesOnDisk() =>
        _lastWrites is null
        || _lastWrites.GetAwaiter().GetResult()
        || _services.Journal.SettleAsync().GetAwaiter().GetResult();

    private void CatchUp(AwakeTable awake)
    {
        if (ResumeAfterTrouble(awake))
        {
            Finish(awake, sender: null, letBotsMove: false);
        }
    }

    /// <summary>
    /// Starts every wait afresh, so that time in which the server was in trouble counts against nobody.
    /// </summary>
    private bool ResumeAfterTrouble(AwakeTable awake)
    {
        // A tray looks at the time on any input, so a wait that runs out while the trouble lasts is renewed too.
        var troubles = _services.Journal.Troubles;
        var now = _services.Time.GetUtcNow();
        if (awake.Table.Deadline <= now && troubles.RestsDeadlines)
        {
            return awake.Apply(new TableInput.Resume(AfterRestart: false), now).Changed;
        }

        var ended = troubles.LastEnded;
        bool wasHit = ended.ToUnixTimeMilliseconds() > awake.Table.Now.ToUnixTimeMilliseconds();
        return wasHit && awake.Apply(new TableInput.Resume(AfterRestart: false), ended).Changed;
    }

    private void MarkAbsent(AwakeTable awake, List<string> names)
    {
        foreach (string name in names.Where(name => !Listeners.HasConnection(name)))
        {
            awake.Apply(new TableInput.Presence(name, IsAway: true), _services.Time.GetUtcNow());
        }
    }

    private void Finish(AwakeTable awake, Caller? sender, bool letBotsMove)
    {
        var table = awake.Table;
        bool isHeldBack = MeetDeadline(awake);
        _botsMayHaveMoves = letBotsMove ? MoveBots(awake) : table.HasHouseBots;
        Listeners.Address(table, awake.Addressed, awake.Deliveries);
        Presence.Address(table, awake.Deliveries, Listeners);
        Listeners.Weigh(table);
        awake.MarkAddressed(_owner);
        foreach (string name in table.TakeForgotten().Where(name => !table.People.Contains(name, Names.Comparer)))
        {
            awake.Unseat(name);
            Listeners.Detach(name);
        }

        bool wasOpen = !awake.Card.IsClosed;
        awake.Publish(_owner, sender);
        NoteQueued(awake);
        LatestReceiptId = table.Receipt?.Id ?? table.Setup.Previous;
        if (wasOpen && _card.IsClosed)
        {
            _owner.Closed(_live);
        }

        if (letBotsMove && _botsMayHaveMoves)
        {
            _services.Journal.SettleAsync().ContinueWith(_ => Wake(), TaskScheduler.Default);
        }

        if (table.Deadline is { } deadline && !isHeldBack)
        {
            _alarm.RingBy(deadline);
        }
    }

    private void NoteQueued(AwakeTable awake)
    {
        _card = awake.Card;
        _entries = awake.QueuedEntries;
        LastUsed = Stopwatch.GetTimestamp();
    }

    /// <summary>True if the deadline has come, but must wait for the end of the server's own trouble.</summary>
    private bool MeetDeadline(AwakeTable awake)
    {
        var now = _services.Time.GetUtcNow();
        if (!(awake.Table.Deadline <= now))
        {
            return false;
        }

        if (_services.Awake.HoldBack(this, needsStore: false))
        {
            return true;
        }

        // A trouble may have ended since this step began.
        ResumeAfterTrouble(awake);
        awake.Apply(new TableInput.Tick(), now);
        return false;
    }

    /// <summary>True if the bots were stopped before they had finished.</summary>
    private bool MoveBots(AwakeTable awake)
    {
        for (int moves = 0; moves < HouseMovesAtOnce; moves++)
        {
            // Bots that have outgrown their keeper's share stall, and their deadline then ends the table.
            bool mayGrow = !awake.IsHeavy || !awake.Table.HasHouseBots || awake.CheckGrowth(awake.Keeper) is null;
            if (!mayGrow || awake.Table.NextHouseMove() is not { } move)
            {
                return false;
            }

            awake.Apply(move, _services.Time.GetUtcNow());
        }

        return true;
    }

    private void Sleep(AwakeTable awake)
    {
        awake.Retire(_owner, hasWork: _botsMayHaveMoves);
        NoteQueued(awake);
        Release();

        // A closed table has no more lines for its members.
        if (_card.IsClosed)
        {
            Listeners.DetachAll(caller => !Listeners.IsWatching(caller) && !Presence.IsFollowedBy(caller));
        }
    }

    /// <summary>
    /// Nothing of the step that failed was stored or heard, so the journal has the table as it was before.
    /// </summary>
    private void Abandon(Exception problem)
    {
        if (!_owesRetry && !_isRetired)
        {
            _services.Log.TableUnreadable(_card.Game, problem.Message);
        }

        Release();
        _owesRetry = !_card.IsClosed;
        _alarm.RingBy(_services.Time.GetUtcNow() + RetryAfter);
    }

    /// <summary>Leaves a damaged journal as it is, and stops waking it.</summary>
    private void SetAside(FormatException damage)
    {
        _services.Log.TableDamaged(_card.Game, damage.Message);
        _owesRetry = false;
        if (_card is { IsClosed: false, Run: not null } and not { Due: null, IsWatchful: false })
        {
            _card = _card with { Due = null, IsWatchful = false };
            _services.Journal.Append([new StoreWrite.Mark(_card)], []);
        }
    }

    private void Release()
    {
        if (_awake is { } awake)
        {
            _awake = null;
            _lastWrites = _services.Journal.SettleAsync();
            _services.Awake.Remove(this);
            awake.Dispose();
        }
    }
}
