using Fairdice.Engine;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Tables;
using Fairdice.Host.Storage;

namespace Fairdice.Host.Live.Tables;

/// <summary>Turns what one table does into writes: its journal, checkpoints, pages, ledger and receipt.</summary>
internal sealed class TableRecorder
{
    // A table with checkpoints is rebuilt from at most twice this many entries, unless its state is large.
    private const int EntriesBetweenCheckpoints = 64;

    // A large state is written less often, so that a short command never costs more than this much of it.
    private const int CheckpointLengthPerEntry = 2048;

    private readonly long _id;
    private readonly TableServices _services;
    private int _position;
    private int _lastCheckpoint;
    private int _replayed;
    private List<Action>? _onceDurable;

    // A cluster needs the entries since the checkpoint before the last, for commands that are sent again and lines that
    // were lost as a table moved. So does a commit that is tried twice.
    private volatile Milestone? _durableCheckpoint;

    private TableRecorder(long id, TableServices services, Func<TableRecorder, Table> make)
    {
        _id = id;
        _services = services;
        Table = make(this);
    }

    public Table Table { get; }

    /// <summary>The position of the journal's next entry.</summary>
    public int Entries => _position;

    /// <summary>What the current step has to store so far.</summary>
    public List<StoreWrite> Writes { get; } = [];

    private int CheckpointInterval =>
        Math.Max(EntriesBetweenCheckpoints, Table.CheckpointLength / CheckpointLengthPerEntry);

    public static TableRecorder Begin(long id, TableSetup setup, TableServices services)
    {
        var archive = new StoredArchive(services.Store.Tables, id, counts: null);
        var recorder = new TableRecorder(id, services, _ => new Table(setup, services.Key, archive));
        recorder.Append(JournalEntry.Write(setup), isCommand: true);
        return recorder;
    }

    /// <exception cref="FormatException">The journal is damaged.</exception>
    public static TableRecorder Replay(long id, TableServices services)
    {
        var archive = new StoredArchive(services.Store.Tables, id, services.Store.Tables.CountPaged(id));
        try
        {
            return new TableRecorder(id, services, recorder =>
                Table.Replay(recorder.ReadJournal(), services.Key, archive, services.Games)
            );
        }
        catch (System.Text.Json.JsonException problem)
        {
            throw new FormatException("A journal entry is not the JSON that it should be.", problem);
        }
    }

    public TableReply Apply(TableInput input, DateTimeOffset now, bool isWatching = false)
    {
        var reply = Table.Apply(input, now, isWatching);
        if (reply.Changed)
        {
            Append(JournalEntry.Write(input, now), isCommand: input is TableInput.Command);
        }

        return reply;
    }

    /// <summary>Adds what goes with the step's journal entries.</summary>
    public void FinishStep()
    {
        foreach (var entry in Table.Ledger.Take())
        {
            Writes.Add(new StoreWrite.PutLedger(Table.Id, entry));
        }

        if (!Table.IsCheckpointed)
        {
            Array.ForEach(Table.Scrolls, SavePages);
        }
        else if (_position - _lastCheckpoint >= CheckpointInterval)
        {
            WriteCheckpoint();
        }
    }

    /// <summary>Called once the step's writes are queued.</summary>
    public void Queued()
    {
        Writes.Clear();
        if (_onceDurable is { } actions)
        {
            _onceDurable = null;
            _ = RunOnceDurableAsync(actions);
        }
    }

    /// <summary>Leaves only a checkpoint to replay, at a table whose entries are all on disk.</summary>
    public void Compact()
    {
        bool hasNewEntries = _position > Math.Max(_lastCheckpoint + 1, Table.OpeningEntries);
        if (hasNewEntries && Table.Checkpoint() is { } checkpoint)
        {
            Append(JournalEntry.Write(checkpoint, Table.Now), isCommand: false);
            Writes.Add(new StoreWrite.TrimJournal(_id, Table.OpeningEntries, _position - 1));
        }
    }

    public void SaveReceipt(Receipt receipt)
    {
        byte[] file = ReceiptFile.Sign(receipt, _services.Key);
        string people = string.Join(' ', Table.People);
        var stored = new StoredReceipt(receipt.Id, receipt.Game, Table.ClosedAt!.Value, Table.IsListed, people, file);
        Writes.Add(new StoreWrite.SaveReceipt(stored));
    }

    private IEnumerable<string> ReadJournal()
    {
        foreach (var (position, text) in _services.Store.Tables.ReadJournal(_id))
        {
            if (JournalEntry.IsCheckpoint(text))
            {
                _lastCheckpoint = position;
            }
            else if (position != _position)
            {
                throw new FormatException("The journal has a gap.");
            }

            _position = position + 1;
            _replayed = _position;
            yield return text;
        }
    }

    private void Append(string entry, bool isCommand) =>
        Writes.Add(
            new StoreWrite.Append(_id, Table.Setup.Game, _position++, entry)
            {
                Closes = Table.Stage == Stage.Closed,
                IsCommand = isCommand,
            }
        );

    private void SavePages(IScroll scroll)
    {
        while (scroll.TakePage() is { } page)
        {
            int end = page.End;
            Writes.Add(new StoreWrite.SavePage(_id, page));
            (_onceDurable ??= []).Add(() => scroll.ReleaseBefore(end));
        }
    }

    private void WriteCheckpoint()
    {
        if (Table.Checkpoint() is not { } checkpoint)
        {
            return;
        }

        var reached = new Milestone(_position);
        _lastCheckpoint = _position;
        Append(JournalEntry.Write(checkpoint, Table.Now), isCommand: false);
        (_onceDurable ??= []).Add(() => _durableCheckpoint = reached);
        if (_durableCheckpoint is { } earlier)
        {
            Writes.Add(new StoreWrite.TrimJournal(_id, Table.OpeningEntries, earlier.Position));
        }

        // Its listeners have been sent every line, unless it has only just come from another node.
        if (_position - _replayed > EntriesBetweenCheckpoints / 2)
        {
            Table.History.Lines.ReleaseBefore(checkpoint.Lines);
        }
    }

    // If the store fails meanwhile, the next page or checkpoint makes up for this one.
    private async Task RunOnceDurableAsync(List<Action> actions)
    {
        if (await _services.Journal.SettleAsync().ConfigureAwait(false))
        {
            actions.ForEach(act => act());
        }
    }

    private sealed record Milestone(int Position);
}
