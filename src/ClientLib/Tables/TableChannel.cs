using Fairdice.ClientLib.Session;
using Fairdice.Engine;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tables;

/// <summary>
/// The client's end of one table. All that happens to it goes through one inbox, in order. What it owes the server
/// follows from what it has seen, so after a rejoin it need only look again.
/// </summary>
internal abstract class TableChannel : IChannel
{
    private readonly Inbox _inbox;
    private readonly Lull _lull;
    private readonly TaskCompletionSource<TableResult> _result = NewMilestone<TableResult>();
    private readonly HashSet<string> _sentOnThisWire = [];
    private readonly Evidence _evidence;
    private readonly EventFeed _feed = new();
    private Wire? _wire;
    private bool _followsPresence;
    private bool _awaitsPresence;
    private Exception? _clientFailure;

    protected TableChannel(string game, ClientContext client)
    {
        Game = game;
        Client = client;
        _inbox = new Inbox(Handle, client.Options.Lockstep);
        _lull = new Lull(OnceAnswered);
        _evidence = new Evidence(game, client);
    }

    public string Game { get; }

    public string PlayerName => Client.State.Name ?? "";

    public Task<TableResult> Result => _result.Task;

    public IAsyncEnumerable<TableEvent> Events => _feed.Events;

    protected ClientContext Client { get; }

    protected CommandQueue Commands { get; } = new();

    protected Ending Ending { get; } = new();

    protected EventFeed Feed => _feed;

    /// <summary>Whether the inbox is empty for now.</summary>
    protected bool IsIdle => _inbox.IsEmpty;

    protected virtual bool IsReadyForCommands => true;

    /// <summary>Whether this client's own secret is in every draw.</summary>
    protected virtual bool HasSeat => false;

    public void Start()
    {
        Client.Router.Add(this);
        _inbox.Start();
    }

    public void Connected(Wire wire, List<TableEvent>? replay) =>
        Post(() =>
        {
            _wire = wire;
            _sentOnThisWire.Clear();
            _awaitsPresence = false;
            _evidence.Replayed(replay);
            Ending.ForgetParts();
            Commands.NeedsSending = true;
            Resume(replay);
            _lull.Reconnected();
        });

    public void Deliver(TableEvent line) =>
        Post(() =>
        {
            Client.Options.Transcript?.Received(new ServerLine.AtTable(Game, line).ToString());
            _evidence.Received(line);
            Dispatch(line);
        });

    public void Fail(Exception failure) =>
        Post(() =>
        {
            _clientFailure = failure;
            throw failure;
        });

    /// <summary>Handles all that is in the inbox, for a test that does not <see cref="Start"/> the channel.</summary>
    public void Pump()
    {
        while (_inbox.HandleNext()) { }
    }

    public void FollowPresence() => Post(() => _followsPresence = true);

    /// <summary>Completes when the table has taken the message.</summary>
    public async Task SendAsync(TableCommand message, CancellationToken cancellation)
    {
        var command = new Command(message);
        var outcome = command.Outcome.Task;
        _inbox.PostForCaller(() => Commands.Add(command));
        await Task.WhenAny(outcome, Result).WaitAsync(cancellation).ConfigureAwait(false);
        if (outcome is { IsCompleted: true, Result: null })
        {
            return;
        }

        if (Result.IsCompleted)
        {
            await Result.ConfigureAwait(false);
            if (message is TableCommand.Closing)
            {
                return;
            }
        }

        throw new RefusedException(outcome.IsCompleted ? outcome.Result! : CommandQueue.TableClosed);
    }

    /// <summary>Completes when all that has been asked for is answered and told, or the channel has ended.</summary>
    public Task SettleAsync()
    {
        var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _inbox.PostForCaller(() => _lull.Await(settled));
        return Task.WhenAny(settled.Task, Result);
    }

    /// <summary>Waits for something that the table may end without.</summary>
    public async Task<T> WaitForAsync<T>(Task<T> milestone, string what, CancellationToken cancellation)
    {
        await Task.WhenAny(milestone, Result).WaitAsync(cancellation).ConfigureAwait(false);
        if (milestone.IsCompleted)
        {
            return await milestone.ConfigureAwait(false);
        }

        var result = await Result.ConfigureAwait(false);
        throw new FairdiceException($"The table ended before {what}: {result.Reason ?? "it let this player go"}.");
    }

    protected static TaskCompletionSource<T> NewMilestone<T>() =>
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    protected static bool IsOfClosedTable(List<TableEvent>? replay) =>
        replay is [.., TableEvent.Closing or TableEvent.Closed or TableEvent.JoinAnswered { Admitted: false }];

    /// <summary>
    /// A connection has begun, with all that the table has sent this name, or null if it has no such member.
    /// </summary>
    protected abstract void Resume(List<TableEvent>? replay);

    /// <summary>Takes a live line.</summary>
    protected abstract void Receive(TableEvent line);

    /// <summary>Sends whatever is owed now.</summary>
    protected virtual void React() { }

    protected abstract ReceiptReport CheckReceipt(byte[] file);

    /// <summary>An <c>error</c> that no command accounts for.</summary>
    protected abstract void Unexpected(Refusal refusal);

    /// <summary>The channel is ending for good, rather than through a lost client.</summary>
    protected virtual void Forget() { }

    /// <summary>Whether the table's own lines will show that it took this. Otherwise a ping's answer does.</summary>
    protected virtual bool ShowsInHistory(TableCommand message) => message is TableCommand.Closing;

    /// <summary>A command is about to go out for the first time. It may yet be settled without that.</summary>
    protected virtual void Prepare(Command command) { }

    protected virtual void Refused(Refusal refusal) => Commands.Settle(refusal);

    protected FairdiceException NoLongerReplayed() =>
        new($"The server no longer replays {Game}; it closed more than ten minutes ago.");

    protected void Send(TableCommand message) => Send(new Request.AtTable(Game, message));

    protected void Send(Request request)
    {
        string line = request.ToString();
        Client.Options.Transcript?.Sent(line);
        _evidence.Sent(line);
        _lull.Sent();
        _wire?.Send(line);
    }

    /// <summary>True the first time that it is asked about a step on each connection.</summary>
    protected bool IsFirstTime(string step) => _sentOnThisWire.Add(step);

    private void Post(Action action) => _inbox.Post(action);

    private void Handle(Action step)
    {
        try
        {
            step();
            Proceed();
        }
        catch (Exception failure)
        {
            Abort(failure);
        }
    }

    private void Proceed()
    {
        if (Result.IsCompleted || _wire is null)
        {
            return;
        }

        if (Ending.IsClosed)
        {
            Conclude();
        }
        else if (Ending.Finish is null)
        {
            React();
            AskForPresence();
            SendCommand();
        }
    }

    // The first release refuses this. An error names no line, so no command may be on its way at the same time.
    private void AskForPresence()
    {
        bool isCommandOut = Commands is { Current: not null, NeedsSending: false };
        if (_followsPresence && !isCommandOut && IsFirstTime("presence"))
        {
            _awaitsPresence = true;
            Send(PresenceLine.Follow);
            OnceAnswered(() => _awaitsPresence = false);
        }
    }

    private void Conclude()
    {
        if (Ending.Finish is null)
        {
            Complete(TableResult.Unfinished);
            return;
        }

        Commands.Abandon();
        if (IsFirstTime("receipt"))
        {
            Send(new TableCommand.ReceiptRequest(Ending.ReceiptId));
            OnceAnswered(() => throw Ending.Withheld());
        }
    }

    private void SendCommand()
    {
        if (_awaitsPresence || !IsReadyForCommands)
        {
            return;
        }

        while (IsReadyForCommands && Commands.Promote() is { } fresh)
        {
            Prepare(fresh);
        }

        if (Commands is not { Current: { } command, NeedsSending: true })
        {
            return;
        }

        Commands.NeedsSending = false;
        Send(command.Message);
        if (!ShowsInHistory(command.Message))
        {
            OnceAnswered(() => Commands.SettleIfCurrent(command));
        }
    }

    /// <summary>Runs after the answers to all that has been sent, unless they have ended the channel.</summary>
    private void OnceAnswered(Action then) => _wire?.Barrier(() => Post(then));

    private void Dispatch(TableEvent line)
    {
        if (Ending.IsClosed)
        {
            TakeReceipt(line);
        }
        else if (line is not TableEvent.Refused { Refusal: var refusal })
        {
            Receive(line);
        }
        else if (refusal.Code == ErrorCodes.StepRefused)
        {
            // No command waits for it, and the lines that overtook the step say what is owed now.
        }
        else if (_awaitsPresence)
        {
            _awaitsPresence = false;
        }
        else if (Commands.Current is not null)
        {
            Refused(refusal);
        }
        else
        {
            Unexpected(refusal);
        }
    }

    private void TakeReceipt(TableEvent line)
    {
        try
        {
            if (Ending.TakeReceipt(line) is { } file)
            {
                Complete(new TableResult(CheckReceipt(file), file, HasSeat));
            }
        }
        catch (FormatException unreadable)
        {
            throw new ServerFraudException($"its receipt is unreadable: {unreadable.Message.TrimEnd('.')}");
        }
    }

    private void Complete(TableResult result)
    {
        _feed.Release();
        Forget();
        Close(null);
        _result.SetResult(result);
    }

    private void Abort(Exception failure)
    {
        if (failure is ServerFraudException fraud && failure != _clientFailure)
        {
            failure = _evidence.Keep(fraud);
            ForgetForGood();
        }

        Close(failure);
        _result.SetException(failure);

        // A caller who met the failure elsewhere need not await the result as well.
        _ = Result.Exception;
    }

    // Without its secret, a seat that was lied to cannot be resumed and made to reveal more.
    private void ForgetForGood()
    {
        try
        {
            Forget();
        }
        catch (FairdiceException)
        {
            // The lie matters more than the state file, whose last record still binds the server.
        }
    }

    private void Close(Exception? failure)
    {
        Client.Router.Remove(this);
        _inbox.Close();
        _feed.Close(failure);
    }
}
