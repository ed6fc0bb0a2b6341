using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Carries mail from this node to one other, or to itself: in order, once, and many at a time. It gives up only when
/// one of the two is gone, so a node that is stopping still delivers.
/// </summary>
internal sealed class Courier(Nodes nodes, SiloAddress to)
{
    // This keeps a call far below Orleans's limit on a message. A full part of a backlog also ends a batch.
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

    /// <summary>
    /// Completes when the node has taken all that was added so far, or has died. It fails with an <see
    /// cref="IOException"/> if this node has left first.
    /// </summary>
    public Task DeliveredAsync()
    {
        lock (_lock)
        {
            if (!_isRunning && _waiting.Count == 0 && !nodes.HasLeft)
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
            bool isSettled = await CarryAsync(mail);
            foreach (var waiter in batch.Select(item => item.Waiter).OfType<TaskCompletionSource>())
            {
                if (isSettled)
                {
                    waiter.SetResult();
                }
                else
                {
                    waiter.SetException(new IOException("the node stopped before it could deliver"));
                }
            }
        }
    }

    /// <summary>False if this node has left, so that someone may still be waiting for the mail.</summary>
    private async Task<bool> CarryAsync(Mail[] mail)
    {
        long number = ++_batches;
        while (!nodes.HasLeft)
        {
            try
            {
                if (mail.Length > 0 && nodes.IsAlive(to))
                {
                    await nodes.At(to).DeliverAsync(nodes.Self, number, mail);
                }

                return true;
            }
            catch (Exception problem) when (Nodes.IsPassing(problem) || nodes.IsStopping)
            {
                await Task.Delay(Nodes.RetryEvery);
            }
        }

        return false;
    }

    private List<(Mail? Mail, TaskCompletionSource? Waiter)> TakeBatch()
    {
        lock (_lock)
        {
            var batch = new List<(Mail?, TaskCompletionSource?)>();
            while (batch.Count < MostInBatch && _waiting.TryDequeue(out var item))
            {
                batch.Add(item);
                if (item.Mail is BacklogMail { IsLast: false })
                {
                    break;
                }
            }

            _isRunning = batch.Count > 0;
            return batch;
        }
    }
}
