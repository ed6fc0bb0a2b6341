using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Carries mail from this node to one other, or to itself: in order, once, and many at a time. It gives up only on a
/// dead node.
/// </summary>
internal sealed class Courier(Nodes nodes, SiloAddress to)
{
    // With backlogs cut into parts, this keeps a call far below Orleans's limit on a message.
    private const int MostInBatch = 256;

    private readonly Lock _lock = new();
    private readonly Queue<(Mail? Mail, TaskCompletionSource? Waiter)> _waiting = new();
    private long _batches;
    private bool _isRunning;

    public void Add(Mail mail)
    {
        lock (_lock)
        {
            _waiting.Enqueue((mail, null));
        }
    }

    public void Send(Mail mail)
    {
        Add(mail);
        Flush();
    }

    public void Flush()
    {
        lock (_lock)
        {
            if (!_isRunning && _waiting.Count > 0)
            {
                _isRunning = true;
                ThreadPool.UnsafeQueueUserWorkItem(courier => _ = courier.RunAsync(), this, preferLocal: false);
            }
        }
    }

    /// <summary>Completes when the node has taken all that was added so far, or has died.</summary>
    public Task DeliveredAsync()
    {
        lock (_lock)
        {
            if (!_isRunning && _waiting.Count == 0)
            {
                return Task.CompletedTask;
            }

            var waiter = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _waiting.Enqueue((null, waiter));
            Flush();
            return waiter.Task;
        }
    }

    private async Task RunAsync()
    {
        while (TakeBatch() is { Count: > 0 } batch)
        {
            Mail[] mail = [.. batch.Select(item => item.Mail).OfType<Mail>()];
            long number = ++_batches;
            for (bool isTaken = mail.Length == 0; !isTaken && nodes.IsAlive(to) && !nodes.IsStopping; )
            {
                await nodes.TryAsync(
                    async () =>
                    {
                        await nodes.At(to).DeliverAsync(nodes.Self, number, mail);
                        isTaken = true;
                    },
                    isPointless: () => !nodes.IsAlive(to)
                );
            }

            batch.ForEach(item => item.Waiter?.SetResult());
        }
    }

    private List<(Mail? Mail, TaskCompletionSource? Waiter)> TakeBatch()
    {
        lock (_lock)
        {
            var batch = new List<(Mail?, TaskCompletionSource?)>();
            while (batch.Count < MostInBatch && _waiting.TryDequeue(out var item))
            {
                batch.Add(item);
            }

            _isRunning = batch.Count > 0;
            return batch;
        }
    }
}
