using System.Threading.Channels;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tables;

/// <summary>
/// A table's events for the caller. An outcome, a result or a fair verdict waits until it has been proved.
/// </summary>
internal sealed class EventFeed
{
    private readonly Channel<TableEvent> _events = Channel.CreateUnbounded<TableEvent>();
    private readonly Queue<TableEvent> _held = new();

    public IAsyncEnumerable<TableEvent> Events => _events.Reader.ReadAllAsync();

    /// <summary>Sees each event just before the caller can.</summary>
    public Action<TableEvent>? Listener { get; set; }

    public bool IsHolding => _held.Count > 0;

    /// <summary>Passes a line on, unless it claims an ending or comes behind one that does.</summary>
    public void Offer(TableEvent line)
    {
        bool claimsEnding = line is TableEvent.Outcome or TableEvent.Result or TableEvent.Finish;
        if (claimsEnding || IsHolding)
        {
            _held.Enqueue(line);
        }
        else
        {
            Publish(line);
        }
    }

    public void Release()
    {
        while (_held.TryDequeue(out var line))
        {
            Publish(line);
        }
    }

    public void Publish(TableEvent line)
    {
        Listener?.Invoke(line);
        _events.Writer.TryWrite(line);
    }

    public void Close(Exception? failure) => _events.Writer.TryComplete(failure);
}
