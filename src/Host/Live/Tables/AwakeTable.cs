using System.Diagnostics;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// The part of a <see cref="LiveTable"/> that is in memory only while it is awake. A step applies inputs, and then
/// <see cref="Publish"/> queues its writes and what may be said once they are on disk.
/// </summary>
internal sealed class AwakeTable(TableRecorder recorder, TableCard card, Share keeper, TableServices services)
    : IDisposable
{
    /// <summary>A table beyond this size does all but its quickest work in the slow lane.</summary>
    public const long HeavyBytes = 1024 * 1024;

    private const int QuickCheckpointLength = 64 * 1024;

    private static readonly TableEvent Delayed = new TableEvent.Refused(
        new Refusal(
            ErrorCodes.Unavailable,
            "the server cannot store anything just now; it holds your last command, and a rejoin will show whether that took effect"
        )
    );

    private readonly Holding _holding = new(keeper);
    private readonly RollClock _rolls = new(services);
    private TableListing? _listing;
    private Stage? _listedAt;
    private Exception? _loggedFault;

    public Table Table => recorder.Table;

    /// <summary>As the store has it, or is about to.</summary>
    public TableCard Card { get; private set; } = card;

    /// <summary>Whoever opened or woke the table, and bears its memory.</summary>
    public Share Keeper => keeper;

    /// <summary>The length of the journal, with what has been queued for it.</summary>
    public int QueuedEntries { get; private set; } = recorder.Entries;

    public List<Delivery> Deliveries { get; } = [];

    /// <summary>How many of the table's lines have been addressed to its listeners.</summary>
    public int Addressed { get; set; } = recorder.Table.History.Count;

    /// <summary>About how long a replay of the table would take.</summary>
    public TimeSpan Work { get; set; }

    /// <summary>What the table holds now, and what its receipt will need as it closes.</summary>
    public long Bytes => Table.Weight + Table.ReceiptLength;

    /// <summary>What it held after its last step. Any thread may ask.</summary>
    public long Weight => _holding.Bytes;

    public bool IsHeavy => Bytes > HeavyBytes;

    private bool HasPastInStore => !Table.IsCheckpointed && Table.History.Lines.FirstHeld > 0;

    private long PastWeight => Table.History.Lines.Length * TableWeight.BytesPerCharacter;

    public TableReply Apply(TableInput input, DateTimeOffset now, bool isWatching = false)
    {
        long began = Stopwatch.GetTimestamp();
        var reply = recorder.Apply(input, now, isWatching);
        if (reply.Changed && !Table.IsCheckpointed)
        {
            Work += Stopwatch.GetElapsedTime(began);
        }

        return reply;
    }

    /// <summary>Any step may be the one that writes a checkpoint.</summary>
    public bool IsQuick(TableCommand command) =>
        Table.IsQuick(command) && Table.CheckpointLength < QuickCheckpointLength;

    /// <summary>Null if the client may make the table larger.</summary>
    public Refusal? CheckGrowth(Share share) =>
        share.CheckMemory() ?? share.CheckDisk() ?? (IsHeavy ? share.CheckSize(Bytes) : null);

    /// <summary>Called once the new lines have been addressed to the listeners.</summary>
    public void MarkAddressed(ITableOwner owner)
    {
        for (; Addressed < Table.History.Count; Addressed++)
        {
            _rolls.Note(Table.History[Addressed], Deliveries);
        }

        // A rejoin gets a recap, not these lines, and what outlives its step costs the collector most.
        if (Table.IsCheckpointed && !owner.ResendsLines)
        {
            Table.History.Lines.ReleaseBefore(Addressed);
        }
    }

    public void Enrol(string name) => recorder.Writes.Add(new StoreWrite.Enrol(Card.Id, Table.Setup.Game, name));

    public void Unseat(string name) => recorder.Writes.Add(new StoreWrite.Unseat(Card.Id, name));

    public void Send(Caller caller, TableOutput output) => Deliveries.Add(new Delivery(caller.Client, output));

    /// <summary>Null if the caller can afford to be sent the table's past.</summary>
    public Refusal? CheckBacklog(Caller caller) =>
        caller.ShareOf(services.Budget).CheckMemory(Table.ViewWeight + (MustReadAhead(caller) ? PastWeight : 0));

    public void Send(Caller caller, BacklogKind kind, Viewer viewer)
    {
        var lines = Table.BacklogOf(viewer);
        if (MustReadAhead(caller))
        {
            lines = [.. lines];
            _ = HoldUntilDeliveredAsync(caller, PastWeight);
        }

        Send(
            caller,
            new TableOutput.Backlog(Table.Setup.Game, kind, lines)
            {
                Reach = (Card.Id, Table.History.Count),
                IsOver = Table.Stage == Stage.Closed || viewer.Member is { IsGone: true },
                ReadsStore = HasPastInStore && !MustReadAhead(caller),
                HeldBytes = Table.History.Weight,
            }
        );
    }

    /// <param name="owner">Has the last word on the writes.</param>
    /// <param name="sender">Whose command changed the table, if one did.</param>
    public void Publish(ITableOwner owner, Caller? sender)
    {
        recorder.FinishStep();
        if (Table.Stage == Stage.Closed && !Card.IsClosed)
        {
            Close();
        }
        else if (!Card.IsClosed)
        {
            KeepCardCurrent();
        }

        (sender?.ShareOf(services.Budget) ?? keeper).AddDisk(recorder.Writes.Sum(write => write.Bytes));
        Queue(owner, sender);
        Weigh(Table.Weight);
        if (Table.Fault != _loggedFault)
        {
            _loggedFault = Table.Fault;
            services.Log.TableFaulted(Table.Fault!, Table.Setup.Game);
        }
    }

    /// <summary>Writes what is needed to wake the table in time. It cannot be used afterwards.</summary>
    /// <param name="owner">Has the last word on the writes.</param>
    /// <param name="hasWork">Whether it should be woken again at once.</param>
    public void Retire(ITableOwner owner, bool hasWork)
    {
        if (Table.Deadline is not { } deadline)
        {
            return;
        }

        var now = services.Time.GetUtcNow();
        recorder.Compact();
        Mark(Card with { Due = hasWork ? now : deadline, IsWatchful = WouldRestartHasten(deadline, now) });
        Queue(owner, sender: null);
    }

    public void Dispose() => Weigh(0);

    // Such a client would read the store on the thread that serves everyone.
    private bool MustReadAhead(Caller caller) => HasPastInStore && !caller.Client.PacesBacklogs;

    private async Task HoldUntilDeliveredAsync(Caller caller, long bytes)
    {
        using var holding = new Holding(caller.ShareOf(services.Budget));
        holding.Resize(bytes);
        await services.Journal.SettleAsync().ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        await services.Journal.SettleAsync().ConfigureAwait(false);
    }

    private void Weigh(long bytes)
    {
        services.Awake.AddBytes(bytes - _holding.Bytes);
        _holding.Resize(bytes);
    }

    private void Queue(ITableOwner owner, Caller? sender)
    {
        owner.Amend(recorder.Writes);
        Delivery? ifDelayed = sender is null
            ? null
            : new(sender.Client, new TableOutput.Line(Table.Setup.Game, Delayed));
        services.Journal.Append(recorder.Writes, Deliveries, ifDelayed);
        recorder.Queued();
        QueuedEntries = recorder.Entries;
        Deliveries.Clear();
    }

    private void KeepCardCurrent()
    {
        // Within a stage, only a lobby changes what is listed.
        var listing = Table.Stage != _listedAt || Table.Stage == Stage.Rand ? Table.Listing : _listing;
        bool hasGrown = IsHeavy && Bytes > 2 * Card.Bytes;
        bool isStale = _listedAt is null || listing != _listing || hasGrown;
        _listing = listing;
        _listedAt = Table.Stage;
        if (isStale)
        {
            Mark(Card with { Due = null, IsWatchful = true });
        }
    }

    private void Close()
    {
        _listing = null;
        Mark(Card with { IsClosed = true, IsWatchful = false, Due = services.Time.GetUtcNow() + TableLimits.Replay });

        // A table that is read back for its card alone may have closed long ago.
        if (Table.Receipt is { } receipt && recorder.Writes.Exists(write => write is StoreWrite.Append))
        {
            recorder.SaveReceipt(receipt);
            services.Activity.TableClosed(receipt.Game, receipt.Verdict, receipt.Reason, receipt.Id);
        }
    }

    private void Mark(TableCard changed)
    {
        Card = changed with { Run = services.Run, Bytes = Bytes, Work = Work };
        recorder.Writes.Add(new StoreWrite.Mark(Card, _listing) { Entries = recorder.Entries });
    }

    /// <summary>Tries a restart on this copy of the table, which is about to be thrown away.</summary>
    private bool WouldRestartHasten(DateTimeOffset deadline, DateTimeOffset now)
    {
        try
        {
            Table.Apply(new TableInput.Resume(AfterRestart: true), now);
            return !(Table.Deadline >= deadline);
        }
        catch (ArchiveException)
        {
            return true;
        }
    }
}
