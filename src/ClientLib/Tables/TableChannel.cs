using System.Threading.Channels;
using Fairdice.ClientLib.Session;
using Fairdice.Engine;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tables;

/// <summary>
/// The client's end of one table. All that happens to it goes through one inbox, in order. What it owes the server follows
/// from what it has seen, so after a rejoin it need only look again.
/// </summary>
internal abstract class TableChannel(string game, ClientContext client) : IChannel
{
    private readonly Channel<Action> _inbox = Channel.CreateUnbounded<Action>(new() { SingleReader = true });
    private readonly Channel<TableEvent> _events = Channel.CreateUnbounded<TableEvent>();
    private readonly TaskCompletionSource<TableResult> _result = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly HashSet<string> _sentOnThisWire = [];
    private readonly List<string> _receiptParts = [];
    private Wire? _wire;
    private TableEvent.Finish? _finish;
    private string? _receiptId;
    private bool _isClosed;

    public string Game => game;

    public Task<TableResult> Result => _result.Task;

    public IAsyncEnumerable<TableEvent> Events => _events.Reader.ReadAllAsync();

    protected ClientContext Client => client;

    protected CommandQueue Commands { get; } = new();

    protected bool IsClosed => _isClosed;

    protected bool HasFinished => _finish is not null;

    /// <summary>Whether the inbox is empty for now.</summary>
    protected bool IsIdle => !_inbox.Reader.TryPeek(out _);

    protected virtual bool IsReadyForCommands => true;

    public void Start()
    {
        client.Router.Add(this);
        _ = Task.Run(RunAsync);
    }

    public void Connected(Wire wire, List<TableEvent>? replay) =>
        Post(() =>
        {
            _wire = wire;
            _sentOnThisWire.Clear();
            _receiptParts.Clear();
            Commands.NeedsSending = true;
            Resume(replay);
        });

    public void Deliver(TableEvent line) =>
        Post(() =>
        {
            client.Options.Transcript?.Received(new ServerLine.AtTable(game, line).ToString());
            Dispatch(line);
        });

    public void Fail(Exception failure) => Post(() => throw failure);

    /// <summary>Completes when the table has taken the message.</summary>
    public async Task SendAsync(TableCommand message, CancellationToken cancellation)
    {
        var command = new Command(message);
        Post(() => Commands.Add(command));
        await Task.WhenAny(command.Outcome.Task, Result).WaitAsync(cancellation).ConfigureAwait(false);
        if (command.Outcome.Task is { IsCompleted: true, Result: null })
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

        throw new RefusedException(
            command.Outcome.Task.IsCompleted ? command.Outcome.Task.Result! : Refusal.OutOfOrder("the table has closed")
        );
    }

    /// <summary>Waits for something that the table may end without.</summary>
    public async Task<T> WaitForAsync<T>(Task<T> milestone, string what, CancellationToken cancellation)
    {
        await Task.WhenAny(milestone, Result).WaitAsync(cancellation).ConfigureAwait(false);
        return milestone.IsCompleted
            ? await milestone.ConfigureAwait(false)
            : throw new FairdiceException(
                $"The table ended before {what}: {(await Result.ConfigureAwait(false)).Reason ?? "it let this player go"}."
            );
    }

    /// <summary>A new connection has begun, with every line that the table has sent this name, or null if it knows no such member.</summary>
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

    protected virtual void Prepare(Command command) { }

    protected virtual void Refused(Refusal refusal) => Commands.Settle(refusal);

    protected void Post(Action action) => _inbox.Writer.TryWrite(action);

    protected void Publish(TableEvent line) => _events.Writer.TryWrite(line);

    protected void Send(TableCommand message) => Send(new Request.AtTable(game, message));

    protected void Send(Request request)
    {
        client.Options.Transcript?.Sent(request.ToString());
        _wire?.Send(request.ToString());
    }

    /// <summary>True the first time that it is asked about a step on each connection.</summary>
    protected bool IsFirstTime(string step) => _sentOnThisWire.Add(step);

    /// <summary>Notes the lines that end a table.</summary>
    protected void TrackEnd(TableEvent line)
    {
        _finish = line as TableEvent.Finish ?? _finish;
        _receiptId = (line as TableEvent.ReceiptId)?.Value ?? _receiptId;
        _isClosed |= line is TableEvent.Closing or TableEvent.Closed;
    }

    protected static bool IsOfClosedTable(List<TableEvent>? replay) =>
        replay is [.., TableEvent.Closing or TableEvent.Closed or TableEvent.JoinAnswered { Admitted: false }];

    private async Task RunAsync()
    {
        try
        {
            while (!Result.IsCompleted)
            {
                (await _inbox.Reader.ReadAsync().ConfigureAwait(false))();
                if (!Result.IsCompleted && _wire is not null)
                {
                    Proceed();
                }
            }
        }
        catch (Exception failure)
        {
            Close(failure);
            _result.SetException(failure);

            // A caller who met the failure elsewhere need not await the result as well.
            _ = Result.Exception;
        }
    }

    private void Proceed()
    {
        if (_isClosed && _finish is null)
        {
            Complete(new TableResult(null, null, null, null));
        }
        else if (_isClosed)
        {
            Commands.Abandon();
            if (IsFirstTime("receipt"))
            {
                Send(new TableCommand.ReceiptRequest(_receiptId));
            }
        }
        else if (_finish is null)
        {
            React();
            if (IsReadyForCommands)
            {
                SendCommand();
            }
        }
    }

    private void SendCommand()
    {
        if (Commands.Promote() is { } fresh)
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
            _wire!.Barrier(() =>
                Post(() =>
                {
                    if (Commands.Current == command)
                    {
                        Commands.Settle(null);
                    }
                })
            );
        }
    }

    private void Dispatch(TableEvent line)
    {
        switch (line)
        {
            case TableEvent.ReceiptPart part:
                _receiptParts.Add(part.Base64);
                break;
            case TableEvent.ReceiptEnd when _finish is not null:
                Complete(ReadReceipt(_finish));
                break;
            case TableEvent.Refused { Refusal.Code: ErrorCodes.NotFound } when _isClosed:
                throw new ServerFraudException("it withholds the receipt");
            case TableEvent when _isClosed:
                break;
            case TableEvent.Refused refused when Commands.Current is not null:
                Refused(refused.Refusal);
                break;
            case TableEvent.Refused refused:
                Unexpected(refused.Refusal);
                break;
            default:
                Receive(line);
                break;
        }
    }

    private TableResult ReadReceipt(TableEvent.Finish finish)
    {
        try
        {
            byte[] file = [.. _receiptParts.SelectMany(Convert.FromBase64String)];
            var report = CheckReceipt(file);
            ServerFraudException.ThrowIf(
                report.Receipt.Verdict != finish.Verdict || report.Receipt.Reason != finish.Reason,
                "its receipt gives another verdict"
            );
            return new TableResult(finish.Verdict, finish.Reason, report, file);
        }
        catch (FormatException unreadable)
        {
            throw new ServerFraudException($"its receipt is unreadable: {unreadable.Message}");
        }
    }

    private void Complete(TableResult result)
    {
        Forget();
        Close(null);
        _result.SetResult(result);
    }

    private void Close(Exception? failure)
    {
        client.Router.Remove(this);
        _inbox.Writer.TryComplete();
        _events.Writer.TryComplete(failure);
    }
}
