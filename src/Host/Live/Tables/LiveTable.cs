using Fairdice.Engine.Tables;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// What connections can do at one table. Each input is applied at once, and heard of once it is on disk. Its
/// <see cref="TableRunner"/> wakes the table for them if it sleeps, so any call may block.
/// </summary>
internal sealed class LiveTable
{
    private readonly TableServices _services;

    private LiveTable(TableCard card, TableServices services, ITableOwner owner)
    {
        _services = services;
        Id = card.Id;
        Runner = new TableRunner(this, card, services, owner);
    }

    public long Id { get; }

    public TableRunner Runner { get; }

    public string Game => Runner.Card.Game;

    public bool IsClosed => Runner.Card.IsClosed;

    private Listeners Listeners => Runner.Listeners;

    /// <summary>
    /// A table that has taken its first input, unless that was refused. Nothing is stored or sent until
    /// <see cref="Begin"/>.
    /// </summary>
    public static Result<LiveTable> Open(
        TableSetup setup,
        TableInput first,
        Caller? opener,
        TableServices services,
        ITableOwner owner
    )
    {
        long id = BitConverter.ToInt64(System.Security.Cryptography.RandomNumberGenerator.GetBytes(sizeof(long)));
        var card = new TableCard(id, setup.Game);
        var share = services.ShareOf(opener);
        var awake = new AwakeTable(TableRecorder.Begin(id, setup, services), card, share, services);
        var refusal = awake.Apply(first, services.Time.GetUtcNow()).Refusal
            ?? share.CheckMemory(awake.Bytes)
            ?? share.CheckDisk();
        if (refusal is not null)
        {
            return refusal;
        }

        var live = new LiveTable(card, services, owner);
        live.Runner.Adopt(awake);
        return live;
    }

    /// <summary>A table that the store has. It sleeps until it is used.</summary>
    public static LiveTable Stored(TableCard card, TableServices services, ITableOwner owner) =>
        new(card, services, owner);

    public void Begin(Caller? opener) => Runner.Begin(opener, awake =>
        {
            // What a house table said while it opened would reach its maker ahead of `created`.
            awake.Addressed = awake.Table.History.Count;
            _services.Activity.TableOpened(Game, opener?.Name ?? Names.House);
            if (opener is not null)
            {
                Seat(awake, opener);
            }
        });

    /// <summary>
    /// Submits a command only if that neither waits for the table nor holds it for long, as on a socket's thread it
    /// must not.
    /// </summary>
    public bool TrySubmitAtOnce(Caller caller, TableInput.Command command) =>
        Runner.TryQuickStep(caller, command.Message, awake => Apply(awake, caller, command));

    /// <summary>The table gives its own answers and errors. The refusal says that it could not be reached.</summary>
    public Refusal? Submit(Caller caller, TableInput.Command command) =>
        Runner.Step(caller, awake => Apply(awake, caller, command));

    /// <summary>The first input of a table like this closed one.</summary>
    public Result<TableInput.OpenHouse> PlanRematch(Caller maker)
    {
        Result<TableInput.OpenHouse> plan = default;
        return Runner.Step(maker, awake =>
        {
            plan = awake.Table.PlanRematch(maker.Name);
            return null;
        }) ?? plan;
    }

    /// <summary>
    /// Tells the others that the next table is open. It is no error if someone else was quicker to open it.
    /// </summary>
    public Refusal? FinishRematch(Caller maker, Refusal? notOpened)
    {
        if (notOpened is not null)
        {
            return notOpened.Code == ErrorCodes.GameExists ? null : notOpened;
        }

        return Runner.Step(maker, awake =>
        {
            Runner.Presence.AddressRematch(maker, awake.Deliveries);
            return null;
        });
    }

    public Refusal? Watch(Caller caller)
    {
        Refusal? refusal = null;
        return Runner.Step(caller, awake =>
        {
            refusal = CheckWatching(awake, caller);
            if (refusal is null)
            {
                Listeners.Watch(caller);
                awake.Send(caller, BacklogKind.Watch, new Viewer(Audience.Watchers));
            }

            return null;
        }) ?? refusal;
    }

    /// <summary>Replays the table to a connection whose name has a part in it. False if it has none.</summary>
    /// <exception cref="IOException">The store is out of reach.</exception>
    public bool Rejoin(Caller caller)
    {
        bool hasPart = false;
        var refusal = Runner.Step(caller, awake =>
        {
            hasPart = awake.Table.People.Contains(caller.Name, Names.Comparer);
            if (hasPart && !caller.IsGone)
            {
                Listeners.Attach(caller, awake.Table);
                SendReplay(awake, caller);
                awake.Apply(new TableInput.Presence(caller.Name, IsAway: false), _services.Time.GetUtcNow());
            }

            return null;
        });

        // Going on without the table would tell the client that it is gone.
        if (refusal == Journal.Unavailable)
        {
            throw new IOException(refusal.Text);
        }

        if (refusal == TableRunner.Damaged)
        {
            _services.Refuse(caller, Game, refusal);
        }

        return hasPart;
    }

    /// <summary>
    /// Takes back a connection that was listening before the table moved, and sends what it has missed.
    /// </summary>
    /// <exception cref="IOException">The store is out of reach.</exception>
    public void Reattach(Caller caller, int linesHeard, bool isWatching)
    {
        var refusal = Runner.Step(caller, letBotsMove: false, act: awake =>
        {
            var table = awake.Table;
            bool hasPart = table.RoleOf(caller.Name) != Role.None;
            if (isWatching)
            {
                Listeners.Watch(caller);
            }

            if (hasPart)
            {
                Listeners.Attach(caller, table);
            }

            bool linesAreGone = table.IsCheckpointed && linesHeard < table.History.Lines.FirstHeld;
            if (!linesAreGone)
            {
                Listeners.Address(table, linesHeard, awake.Deliveries, only: caller);
            }
            else if (isWatching)
            {
                awake.Send(caller, BacklogKind.Watch, new Viewer(Audience.Watchers));
            }
            else if (hasPart)
            {
                SendReplay(awake, caller);
            }

            return null;
        });
        if (refusal == Journal.Unavailable)
        {
            throw new IOException(refusal.Text);
        }
    }

    /// <summary>Ends the table on the operator's word.</summary>
    public Refusal? End()
    {
        bool hasEnded = false;
        var unreached = Runner.Step(caller: null, letBotsMove: false, act: awake =>
        {
            hasEnded = awake.Apply(TableInput.End.ByOperator, _services.Time.GetUtcNow()).Changed;
            return null;
        });
        return hasEnded ? unreached : unreached ?? Refusal.OutOfOrder($"{Game} has closed already");
    }

    public void Leave(Caller caller)
    {
        if (Runner.Detach(caller))
        {
            Runner.NoteAbsence(caller);
        }
    }

    /// <summary>
    /// Shares, secrets and <c>closing</c> are always taken, so that a client at its limit can finish what it has begun.
    /// </summary>
    private static bool Grows(TableCommand command) =>
        command
            is Move { IsRequest: false }
                or TableCommand.Say
                or TableCommand.JoinRequest
                or TableCommand.Rules
                or TableCommand.Set;

    private static void SendReplay(AwakeTable awake, Caller caller)
    {
        var viewer = awake.Table.ViewerOf(caller.Name);
        awake.Send(
            caller,
            viewer.Member?.Mode == JoinMode.Person ? BacklogKind.PersonReplay : BacklogKind.Replay,
            viewer
        );
    }

    /// <summary>Gives the caller if the command changed the table.</summary>
    private Caller? Apply(AwakeTable awake, Caller caller, TableInput.Command command)
    {
        if (caller.IsGone)
        {
            return null;
        }

        var reply = Answer(awake, caller, command);
        if (reply.Changed && command.Message is TableCommand.JoinRequest)
        {
            Seat(awake, caller);
        }

        if (reply.Refusal is { } refusal)
        {
            awake.Send(caller, new TableOutput.Line(Game, new TableEvent.Refused(refusal)));
        }
        else if (reply.Answers is { } answers)
        {
            awake.Send(caller, TableOutput.Backlog.Answer(Game, answers));
        }

        return reply.Changed ? caller : null;
    }

    private TableReply Answer(AwakeTable awake, Caller caller, TableInput.Command command)
    {
        bool isWatching = Listeners.IsWatching(caller);
        if (command.Message is Move { Verb: PresenceLine.Verb } request)
        {
            return Runner.Presence.Answer(awake.Table, caller, request, isWatching);
        }

        if (Grows(command.Message) && awake.CheckGrowth(caller.ShareOf(_services.Budget)) is { } refusal)
        {
            return refusal;
        }

        return awake.Apply(command, _services.Time.GetUtcNow(), isWatching);
    }

    private void Seat(AwakeTable awake, Caller caller)
    {
        awake.Enrol(caller.Name);
        Listeners.Attach(caller, awake.Table);
    }

    private Refusal? CheckWatching(AwakeTable awake, Caller caller)
    {
        var table = awake.Table;
        var role = table.RoleOf(caller.Name);
        if (role.HasFlag(Role.Player) || Listeners.IsWatching(caller))
        {
            return Refusal.OutOfOrder($"you already get {Game}'s lines");
        }

        // A host has yet to say whether a table in INIT will be listed.
        if (role == Role.None && (!table.IsListed || table.Stage == Stage.Init))
        {
            return Refusal.NotAllowed($"{Game} is not open to spectators");
        }

        return awake.CheckBacklog(caller);
    }
}
