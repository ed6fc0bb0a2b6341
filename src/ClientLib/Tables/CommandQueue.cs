using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tables;

/// <summary>Something that the caller wants said at a table.</summary>
internal sealed class Command(TableCommand message)
{
    public TableCommand Message { get; set; } = message;

    /// <summary>Null once the table has taken it, or else why not.</summary>
    public TaskCompletionSource<Refusal?> Outcome { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}

/// <summary>Commands go out one at a time, so that an <c>error</c> can only be about one of them.</summary>
internal sealed class CommandQueue
{
    private readonly Queue<Command> _waiting = new();

    public static Refusal TableClosed { get; } = Refusal.OutOfOrder("the table has closed");

    /// <summary>Sent at least once, and not yet answered.</summary>
    public Command? Current { get; private set; }

    /// <summary>The message that goes out next.</summary>
    public TableCommand? Next => (Current ?? _waiting.FirstOrDefault())?.Message;

    public bool IsEmpty => Current is null && _waiting.Count == 0;

    public bool NeedsSending { get; set; }

    public void Add(Command command) => _waiting.Enqueue(command);

    /// <summary>Makes the next command current, if none is.</summary>
    public Command? Promote()
    {
        if (Current is not null || !_waiting.TryDequeue(out var next))
        {
            return null;
        }

        Current = next;
        NeedsSending = true;
        return next;
    }

    public void Settle(Refusal? refusal)
    {
        Current?.Outcome.TrySetResult(refusal);
        Current = null;
    }

    public void SettleIfCurrent(Command command)
    {
        if (Current == command)
        {
            Settle(null);
        }
    }

    /// <summary>The table is over: leaving has succeeded, and nothing else can.</summary>
    public void Abandon()
    {
        while ((Current ?? Promote()) is { } command)
        {
            Settle(command.Message is TableCommand.Closing ? null : TableClosed);
        }
    }
}
