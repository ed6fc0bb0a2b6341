using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Protocol;
using static Fairdice.Protocol.TableCommand;

namespace Fairdice.Engine.Tables;

/// <summary>
/// One table, as a pure state machine: an input and the time go in, and lines join its <see cref="History"/>.
/// The same setup and inputs always give the same table. It handles one input at a time.
/// </summary>
internal sealed class Table
{
    private readonly TableState _state;
    private readonly HouseBots _bots;
    private readonly Chat _chat;

    /// <param name="setup">What makes it this table.</param>
    /// <param name="key">The server's key, for a game that signs as it goes.</param>
    /// <param name="archive">Where its past can go. Without one, all of that stays in memory.</param>
    public Table(TableSetup setup, SigningKey? key = null, IArchive? archive = null)
    {
        _state = new TableState(setup, key, archive);
        Scrolls = [_state.History.Lines, _state.Draws, _state.Moves];
        _bots = new HouseBots(_state);
        _chat = new Chat(_state.History);
    }

    public TableSetup Setup => _state.Setup;

    public Stage Stage => _state.Stage;

    public History History => _state.History;

    /// <summary>All that grows as the table is played.</summary>
    public IScroll[] Scrolls { get; }

    public LedgerWrites Ledger => _state.Ledger;

    /// <summary>The ID of its receipt and its ledger, once the table has opened.</summary>
    public string Id => field ??= SharedText.IdOf(_state.Seed);

    /// <summary>Whether checkpoints stand for the table's past.</summary>
    public bool IsCheckpointed => _state.Phase is ICheckpointed;

    /// <summary>How many entries of the journal it takes to open the table. No checkpoint stands for those.</summary>
    public int OpeningEntries { get; private set; } = 1;

    /// <summary>The time of its last input.</summary>
    public DateTimeOffset Now => _state.Now;

    public bool HasHouseBots => _state.Settings.HouseBots > 0 && Stage == Stage.Genr;

    /// <summary>About how many bytes of memory it holds.</summary>
    public long Weight => TableWeight.Of(_state, CheckpointLength);

    /// <summary>The length of the last checkpoint that was made or read.</summary>
    public int CheckpointLength { get; private set; }

    /// <inheritdoc cref="History.ViewWeight"/>
    public long ViewWeight => IsCheckpointed ? 0 : History.ViewWeight;

    /// <summary>About how long its receipt would be.</summary>
    public long ReceiptLength => _state.Draws.Length + _state.Moves.Length;

    public bool IsListed => _state.Settings.IsListed;

    /// <summary>When the table wants a <see cref="TableInput.Tick"/>. Null once it has closed.</summary>
    public DateTimeOffset? Deadline => Stage == Stage.Closed ? null : _state.Phase.Deadline;

    public DateTimeOffset? ClosedAt => _state.ClosedAt;

    /// <summary>Unsigned. A table has one once it closes, if it ever opened.</summary>
    public Receipt? Receipt => _state.Receipt;

    /// <summary>The bug that failed this table, if one did, for the log.</summary>
    public Exception? Fault { get; private set; }

    /// <summary>Everyone who has a replay here.</summary>
    public IEnumerable<string> People =>
        _state
            .Roster.Everyone.Where(member => !member.IsHouseBot)
            .Select(member => member.Name)
            .Append(_state.Phase is TrayPhase tray ? tray.Maker : Setup.Opener)
            .OfType<string>()
            .Distinct(Names.Comparer);

    /// <summary>Null unless the table is public and between opening and closing.</summary>
    public TableListing? Listing
    {
        get
        {
            if (!IsListed || Stage is Stage.Init or Stage.Closed)
            {
                return null;
            }

            int seated = _state.SeatsTaken;
            return new TableListing(Setup.Game, Stage.Word(), seated, _state.Size, Setup.Host, _state.Ruleset.Terms);
        }
    }

    private bool ClosedBeforePlay => Stage == Stage.Closed && _state.Phase is InitPhase or RandPhase;

    /// <summary>Rebuilds a table from its journal.</summary>
    public static Table Replay(
        IEnumerable<string> journal,
        SigningKey? key = null,
        IArchive? archive = null,
        KnownGames? games = null
    )
    {
        using var entries = journal.GetEnumerator();
        if (!entries.MoveNext())
        {
            throw new FormatException("A journal is empty.");
        }

        var setup = JournalEntry.ReadSetup(entries.Current) with { Games = games ?? KnownGames.Standard };
        var table = new Table(setup, key, archive);
        for (int index = 1; entries.MoveNext(); index++)
        {
            table.Replay(entries.Current, followsOpening: index == table.OpeningEntries);
        }

        return table;
    }

    /// <summary>The state that can stand for the journal so far. Null where only the whole journal will do.</summary>
    public TableInput.Checkpoint? Checkpoint()
    {
        if (Stage == Stage.Closed || _state.Phase is not ICheckpointed phase)
        {
            return null;
        }

        string state = phase.Checkpoint();
        CheckpointLength = state.Length;
        return new TableInput.Checkpoint(History.Count, state);
    }

    /// <summary>What a reader who has not been listening is sent. Any thread may go through it later.</summary>
    public IEnumerable<TableEvent> BacklogOf(Viewer viewer) =>
        _state.Phase is ICheckpointed phase ? phase.Recap(viewer) : History.StreamTo(viewer);

    /// <summary>Whoever may have dropped out of <see cref="People"/> since this was last asked.</summary>
    public IReadOnlyList<string> TakeForgotten() => _state.Roster.TakeForgotten();

    public Role RoleOf(string name)
    {
        var asMember = _state.Roster.Find(name) switch
        {
            null => Role.None,
            { IsGone: true } => Role.Former,
            _ => Role.Player,
        };
        if (Names.Same(name, Setup.Host))
        {
            return Role.Host | asMember;
        }

        return Names.Same(name, Setup.Maker) ? Role.Maker | asMember : asMember;
    }

    /// <summary>A maker who sits down hears the table as a player.</summary>
    public Viewer ViewerOf(string name)
    {
        if (_state.Roster.Find(name) is { } member)
        {
            return new Viewer(Audience.None, member);
        }

        return new Viewer(RoleOf(name) == Role.None ? Audience.None : Audience.Host);
    }

    /// <summary>Who is here, and who is awaited.</summary>
    public Rollcall CallRoll() => Rollcall.Of(_state);

    /// <summary>The first input of a table like this closed one, for someone who took part in it.</summary>
    public Result<TableInput.OpenHouse> PlanRematch(string name) =>
        RoleOf(name) == Role.None
            ? Refusal.NotAllowed("only someone who took part may ask for a rematch")
            : Rematch.Plan(_state);

    /// <summary>Whether a command is sure to take only microseconds.</summary>
    public bool IsQuick(TableCommand command) => Stage != Stage.Closed && _state.Phase.IsQuick(command);

    /// <summary>What a house bot wants to do now. The caller applies it like any other input.</summary>
    public TableInput? NextHouseMove()
    {
        try
        {
            return _bots.NextMove();
        }
        catch (Exception bug) when (bug is not ArchiveException)
        {
            // The seat's deadline then deals with the bot, as with any player who stalls.
            Fault = bug;
            return null;
        }
    }

    /// <param name="input">What happened.</param>
    /// <param name="now">When. The journal keeps milliseconds, so the table uses no more.</param>
    /// <param name="isWatching">Whether the sender is a spectator, who may ask questions.</param>
    /// <exception cref="ArchiveException">The input needed the table's past, which is out of reach.</exception>
    public TableReply Apply(TableInput input, DateTimeOffset now, bool isWatching = false)
    {
        _state.Now = DateTimeOffset.FromUnixTimeMilliseconds(now.ToUnixTimeMilliseconds());
        bool wasOpening = Stage == Stage.Init;
        var reply = ApplyOrFail(input, isWatching);
        if (wasOpening && reply.Changed)
        {
            OpeningEntries++;
        }

        return reply;
    }

    // A door that does not read lines could otherwise put a line break into the journal, or an escape on a screen.
    private static Refusal? CheckText(TableCommand message)
    {
        string? text = message switch
        {
            Move move => move.Arguments,
            Say say => say.Text,
            _ => null,
        };
        return text is null || WireText.IsClean(text)
            ? null
            : Refusal.Syntax("text cannot hold control characters or broken Unicode, or start or end with a space");
    }

    private void Replay(string entry, bool followsOpening)
    {
        var (input, time) = JournalEntry.Read(entry);
        if (input is TableInput.Checkpoint checkpoint && _state.Phase is ICheckpointed phase)
        {
            CheckpointLength = checkpoint.State.Length;

            // A later checkpoint only repeats what the inputs before it have just rebuilt.
            if (followsOpening)
            {
                _state.Now = time;
                phase.Restore(checkpoint.State);
                History.Lines.RestartAt(checkpoint.Lines);
            }
        }
        else if (input is TableInput.Checkpoint)
        {
            throw NotTaken(refusal: null);
        }
        else if (Apply(input, time) is { Changed: false } reply)
        {
            throw NotTaken(reply.Refusal);
        }

        // These were dealt with when the input first came.
        Ledger.Take();
        TakeForgotten();
    }

    // The refusal may say that a plug-in is not loaded, which the operator can mend.
    private FormatException NotTaken(Refusal? refusal) =>
        new(
            $"The journal of table {Setup.Game} holds an entry that the table does not take: {refusal?.Text ?? "it changes nothing"}."
        );

    private TableReply ApplyOrFail(TableInput input, bool isWatching)
    {
        try
        {
            return input switch
            {
                TableInput.Command command => Apply(command, isWatching),
                _ when Stage == Stage.Closed => TableReply.Nothing,
                TableInput.End end => End(end.Reason),
                TableInput.OpenHouse house => ((InitPhase)_state.Phase).OpenHouse(house),
                TableInput.Presence presence when _state.Phase is TrayPhase tray => tray.Apply(presence),
                TableInput.Resume resume when _state.Phase is TrayPhase tray => tray.Resume(resume.AfterRestart),
                TableInput.Presence presence => _state.Attendance.Apply(presence),
                TableInput.Resume resume => Resume(resume.AfterRestart),
                _ => Expire(),
            };
        }
        catch (Exception bug) when (bug is not ArchiveException)
        {
            Fault = bug;
            if (Stage == Stage.Closed)
            {
                return new Refusal(ErrorCodes.Unavailable, "the server hit an internal error while answering");
            }

            _state.Finish(Verdict.Fail, "the server hit an internal error at this table");
            return TableReply.Done;
        }
    }

    private TableReply End(string reason)
    {
        _state.Finish(Verdict.Fail, reason);
        return TableReply.Done;
    }

    private TableReply Apply(TableInput.Command command, bool isWatching)
    {
        if (_state.Phase is TrayPhase && Stage != Stage.Closed)
        {
            return CheckText(command.Message) ?? _state.Phase.Apply(command, member: null);
        }

        if (IsRepeat(command))
        {
            return TableReply.Nothing;
        }

        if (command.Message == PresenceLine.Rematch.Request)
        {
            return Rematch.Answer(_state);
        }

        var role = RoleOf(command.Sender);
        if ((CheckStage(command, role, isWatching) ?? CheckText(command.Message)) is { } refusal)
        {
            return refusal;
        }

        var member = _state.Roster.FindPresent(command.Sender);
        var reply = command.Message switch
        {
            Closed when Stage == Stage.Closed || role.HasFlag(Role.Former) => TableReply.Nothing,
            Closed => Refusal.OutOfOrder("`closed` answers the server's `closing`; to leave, send `closing`"),
            Closing when !HasPart(role) => TableReply.Answer(new TableEvent.Closed()),
            _ when ClosedBeforePlay => Refusal.OutOfOrder("the table closed before its game began"),
            DigestRequest request => AnswerDigests(request),
            Say say => _chat.Say(member, say.Text),
            _ => _state.Phase.Apply(command, member),
        };
        if (reply.Changed && member is not null && Stage != Stage.Closed)
        {
            _state.Attendance.MarkHere(member);
        }

        return reply;
    }

    /// <summary>
    /// A client that rejoins cannot know whether its last secret arrived, so sending one again is harmless.
    /// </summary>
    private bool IsRepeat(TableInput.Command command)
    {
        if (_state.Roster.Find(command.Sender) is not { } member)
        {
            return false;
        }

        return command.Message is Commit commit
            ? member.HasCommitted && commit.Digest == member.Digest
            : _state.Phase.IsRepeat(member, command.Message);
    }

    private Refusal? CheckStage(TableInput.Command command, Role role, bool isWatching)
    {
        if (command.Message is Opening)
        {
            return null;
        }

        var sender = role == Role.None ? Role.Outsider : role;
        if (isWatching)
        {
            sender |= Role.Watcher;
        }

        if (command.Message is Start && Names.Same(command.Sender, _state.Attendance.Leader))
        {
            sender |= Role.Leader;
        }

        return StageTable.Check(command.Message, sender, Stage);
    }

    /// <summary>Whether someone's <c>closing</c> would change anything.</summary>
    private bool HasPart(Role role)
    {
        if (Stage == Stage.Closed)
        {
            return false;
        }

        bool isUnseatedMaker = role == Role.Maker && Stage == Stage.Rand;
        return role.HasFlag(Role.Player) || role == Role.Host || isUnseatedMaker;
    }

    private TableReply AnswerDigests(DigestRequest request)
    {
        var seated = _state.Roster.Seated;
        int last = request.Last ?? seated.Count;
        if (last > seated.Count)
        {
            return Refusal.Syntax($"the seats here are 0 to {seated.Count}");
        }

        var digests = new List<TableEvent>();
        for (int seat = request.First; seat <= last; seat++)
        {
            digests.Add(new TableEvent.DigestOf(seat, seat == 0 ? _state.ServerDigest : seated[seat - 1].Digest));
        }

        return TableReply.Answer(digests);
    }

    private TableReply Resume(bool afterRestart)
    {
        _state.Attendance.Resume(afterRestart);
        _state.Phase.Resume();
        return TableReply.Done;
    }

    private TableReply Expire()
    {
        if (_state.Phase.Deadline > _state.Now)
        {
            return TableReply.Nothing;
        }

        _state.Phase.Expire();
        return TableReply.Done;
    }
}
