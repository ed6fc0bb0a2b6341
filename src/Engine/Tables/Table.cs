using System.Text;
using Fairdice.Engine.Rules;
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
    private int _chatLines;

    public Table(TableSetup setup)
    {
        _state = new TableState(setup);
        _bots = new HouseBots(_state);
    }

    public TableSetup Setup => _state.Setup;

    public Stage Stage => _state.Stage;

    public History History => _state.History;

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
            .Concat((Setup.IsHouse() ? Setup.Maker : Setup.Host) is { } opener ? [opener] : [])
            .Distinct(Names.Comparer);

    /// <summary>Null unless the table is public and between opening and closing.</summary>
    public TableListing? Listing =>
        IsListed && Stage is not (Stage.Init or Stage.Closed)
            ? new TableListing(
                Setup.Game,
                Stage.Word(),
                _state.Roster.Seated.Count + (Stage == Stage.Rand ? _state.Settings.HouseBots : 0),
                _state.Size,
                Setup.Host,
                _state.Ruleset.Terms
            )
            : null;

    /// <summary>Rebuilds a table from its journal.</summary>
    public static Table Replay(IEnumerable<string> journal)
    {
        Table? table = null;
        foreach (string entry in journal)
        {
            if (table is null)
            {
                table = new Table(JournalEntry.ReadSetup(entry));
                continue;
            }

            var (input, time) = JournalEntry.Read(entry);
            if (!table.Apply(input, time).Changed)
            {
                throw new FormatException(
                    $"The journal of table {table.Setup.Game} holds an entry that the table does not take."
                );
            }
        }

        return table ?? throw new FormatException("A journal is empty.");
    }

    public Role RoleOf(string name) =>
        (
            Names.Same(name, Setup.Host) ? Role.Host
            : Names.Same(name, Setup.Maker) ? Role.Maker
            : Role.None
        )
        | _state.Roster.Find(name)?.Standing switch
        {
            null => Role.None,
            Standing.Gone => Role.Former,
            _ => Role.Player,
        };

    /// <summary>A maker who sits down hears the table as a player.</summary>
    public Viewer ViewerOf(string name) =>
        _state.Roster.Find(name) is { } member
            ? new Viewer(Audience.None, member)
            : new Viewer(RoleOf(name) == Role.None ? Audience.None : Audience.Host);

    /// <summary>Whether a command is sure to take only microseconds.</summary>
    public bool IsQuick(TableCommand command) => _state.Phase.IsQuick(command);

    /// <summary>What a house bot wants to do now. The caller applies it like any other input.</summary>
    public TableInput? NextHouseMove()
    {
        try
        {
            return _bots.NextMove();
        }
        catch (Exception bug)
        {
            // The seat's deadline then deals with the bot, as with any player who stalls.
            Fault = bug;
            return null;
        }
    }

    /// <param name="input">What happened.</param>
    /// <param name="now">When. The journal keeps milliseconds, so the table uses no more.</param>
    /// <param name="isWatching">Whether the sender is a spectator, who may ask questions.</param>
    public TableReply Apply(TableInput input, DateTimeOffset now, bool isWatching = false)
    {
        _state.Now = DateTimeOffset.FromUnixTimeMilliseconds(now.ToUnixTimeMilliseconds());
        try
        {
            return input switch
            {
                TableInput.Command command => Apply(command, isWatching),
                _ when Stage == Stage.Closed => TableReply.Nothing,
                TableInput.OpenHouse house => ((InitPhase)_state.Phase).OpenHouse(house),
                TableInput.Presence presence => SetPresence(presence),
                TableInput.Resume resume => Resume(resume.AfterRestart),
                _ => Expire(),
            };
        }
        catch (Exception bug)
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

    private TableReply Apply(TableInput.Command command, bool isWatching)
    {
        var known = _state.Roster.Find(command.Sender);
        var member = known?.Standing == Standing.Gone ? null : known;
        var role = RoleOf(command.Sender);
        if (
            known is not null
            && (
                (known.HasCommitted && command.Message == new Commit(known.Digest))
                || _state.Phase.IsRepeat(known, command.Message)
            )
        )
        {
            return TableReply.Nothing;
        }

        if (
            command.Message is not Opening
            && StageTable.Check(
                command.Message,
                (role == Role.None ? Role.Outsider : role) | (isWatching ? Role.Watcher : Role.None),
                Stage
            )
                is { } refusal
        )
        {
            return refusal;
        }

        // A door that does not read lines could otherwise put a line break into the journal, or an escape on another player's screen.
        if (
            (command.Message is Move move ? move.Arguments : (command.Message as Say)?.Text) is { } text
            && !WireText.IsClean(text)
        )
        {
            return Refusal.Syntax(
                "text cannot hold control characters or broken Unicode, or start or end with a space"
            );
        }

        bool hasNoPart =
            Stage == Stage.Closed
            || (member is null && role != Role.Host && (role != Role.Maker || Stage != Stage.Rand));
        var reply = command.Message switch
        {
            Closed => Stage == Stage.Closed || role.HasFlag(Role.Former)
                ? TableReply.Nothing
                : Refusal.OutOfOrder("`closed` answers the server's `closing`; to leave, send `closing`"),
            Closing when hasNoPart => TableReply.Answer(new TableEvent.Closed()),
            _ when Stage == Stage.Closed && _state.Phase is InitPhase or RandPhase => Refusal.OutOfOrder(
                "the table closed before its game began"
            ),
            DigestRequest request => AnswerDigests(request),
            Say say => Chat(member, say.Text),
            _ => _state.Phase.Apply(command, member),
        };
        if (reply.Changed && member is not null && Stage != Stage.Closed)
        {
            Notice(member);
        }

        return reply;
    }

    private TableReply AnswerDigests(DigestRequest request)
    {
        var seated = _state.Roster.Seated;
        int last = request.Last ?? seated.Count;
        return last > seated.Count
            ? Refusal.Syntax($"the seats here are 0 to {seated.Count}")
            : TableReply.Answer([
                .. Enumerable
                    .Range(request.First, last - request.First + 1)
                    .Select(seat => new TableEvent.DigestOf(
                        seat,
                        seat == 0 ? _state.ServerDigest : seated[seat - 1].Digest
                    )),
            ]);
    }

    private TableReply Chat(Member? member, string text)
    {
        if (member is { Seat: 0 })
        {
            return Refusal.NotAllowed("only the host and players with a seat may `say`");
        }

        if (Encoding.UTF8.GetByteCount(text) > TableLimits.ChatBytes)
        {
            return new Refusal(ErrorCodes.TooLong, $"`say` takes at most {TableLimits.ChatBytes} bytes");
        }

        if (_chatLines == TableLimits.ChatLines)
        {
            return Refusal.Limit($"a table takes {TableLimits.ChatLines} lines of chat");
        }

        _chatLines++;
        History.Tell(
            member is null ? Audience.Everyone : Audience.Public,
            new TableEvent.Said(member?.Seat ?? 0, text)
        );
        return TableReply.Done;
    }

    private TableReply SetPresence(TableInput.Presence presence)
    {
        if (
            _state.Roster.Find(presence.Name) is not { Standing: not Standing.Gone } member
            || (presence.IsAway && member.AwaySince is not null)
        )
        {
            return TableReply.Nothing;
        }

        if (presence.IsAway)
        {
            member.AwaySince = _state.Now;
            _state.Lobby!.PresenceChanged(member);
        }
        else
        {
            Notice(member);
        }

        return TableReply.Done;
    }

    private void Notice(Member member)
    {
        bool wasAway = member.AwaySince is not null;
        member.AwaySince = null;
        if (wasAway)
        {
            _state.Lobby!.PresenceChanged(member);
        }

        _state.Phase.Noticed(member, wasAway);
    }

    private TableReply Resume(bool afterRestart)
    {
        foreach (
            var member in _state.Roster.Present.Where(member =>
                !member.IsHouseBot && (afterRestart || member.AwaySince is not null)
            )
        )
        {
            bool wasHere = member.AwaySince is null;
            member.AwaySince = _state.Now;
            if (wasHere)
            {
                _state.Lobby!.PresenceChanged(member);
            }
        }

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
