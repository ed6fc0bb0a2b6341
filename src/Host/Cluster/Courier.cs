using System.Diagnostics;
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

    // More than one roll at a small table sends at once.
    private const int BusyBatch = 16;

    private static readonly TimeSpan BusyFor = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan GatherFor = TimeSpan.FromMilliseconds(4);

    private readonly Lock _lock = new();
    private readonly Queue<(Mail? Mail, TaskCompletionSource? Waiter)> _waiting = new();
    private long _batches;
    private long _lastBusy;
    private bool _isRunning;

    public bool IsLocal { get; } = to.Equals(nodes.Self);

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
        while (TakeBatch() is var (mail, waiters))
        {
            bool isSettled = await CarryAsync(mail);
            foreach (var waiter in waiters)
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

            await LetMailGatherAsync(mail.Length);
        }
    }

    /// <summary>A call costs as much as dozens of lines, so on a busy route calls keep a little distance.</summary>
    private Task LetMailGatherAsync(int lastBatch)
    {
        if (lastBatch >= BusyBatch)
        {
            _lastBusy = Stopwatch.GetTimestamp();
        }

        bool isBusy = Stopwatch.GetElapsedTime(_lastBusy) < BusyFor;
        return isBusy && !IsLocal && lastBatch < MostInBatch ? Task.Delay(GatherFor) : Task.CompletedTask;
    }

    /// <summary>False if this node has left, so that someone may still be waiting for the mail.</summary>
    private async Task<bool> CarryAsync(Mail[] mail)
    {
        long number = ++_batches;
        while (!nodes.HasLeft)
        {
            try
            {
                if (IsLocal)
                {
                    nodes.Mailroom.Take(to, mail);
                }
                else if (mail.Length > 0 && nodes.IsAlive(to))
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

    /// <summary>Null if nothing waits, and then the courier rests.</summary>
    private (Mail[] Mail, List<TaskCompletionSource> Waiters)? TakeBatch()
    {
        lock (_lock)
        {
            _isRunning = _waiting.Count > 0;
            if (!_isRunning)
            {
                return null;
            }

            var mail = new List<Mail>(Math.Min(_waiting.Count, MostInBatch));
            var waiters = new List<TaskCompletionSource>();
            while (!IsFull(mail) && _waiting.TryDequeue(out var item))
            {
                if (item.Waiter is { } waiter)
                {
                    waiters.Add(waiter);
                }
                else
                {
                    mail.Add(item.Mail!);
                }
            }

            return ([.. mail], waiters);
        }
    }

    private static bool IsFull(List<Mail> batch) =>
        batch is { Count: MostInBatch } or [.., BacklogMail { IsLast: false }];
}
