using Fairdice.Host.Operations;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Storage;

/// <summary>
/// The one writer. It commits whatever has gathered in one transaction, and only then lets anyone hear of it.
/// A batch that fails is kept and tried again, and no new work is taken meanwhile.
/// </summary>
internal sealed class Journal : IDisposable
{
    private static readonly TimeSpan RetryEvery = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LateAfter = TimeSpan.FromSeconds(1);

    // Commands queue up behind a late commit, so at some point they must be refused.
    private static readonly TimeSpan StuckAfter = TimeSpan.FromSeconds(10);
    private static readonly Task<bool> Durable = Task.FromResult(true);
    private static readonly Task<bool> Stuck = Task.FromResult(false);

    private readonly IStore _store;
    private readonly TimeProvider _time;
    private readonly ServerMetrics _metrics;
    private readonly ILogger<Journal> _log;
    private readonly object _lock = new();

    // Keeps the writer from finishing a commit while the watchdog is reporting it as stuck.
    private readonly Lock _progress = new();
    private readonly Thread _thread;
    private readonly HashSet<IClient> _toFlush = [];
    private long? _commitBegan;
    private Batch _gathering = new();
    private Batch _committing = new();
    private bool _isIdle;
    private bool _isStopping;
    private volatile bool _isFailing;

    public Journal(IStore store, Troubles troubles, TimeProvider time, ServerMetrics metrics, ILogger<Journal> log)
    {
        _store = store;
        Troubles = troubles;
        _time = time;
        _metrics = metrics;
        _log = log;
        metrics.Gauge("deadlines_resting", "1 while the server's own trouble stops the clocks.", () =>
            troubles.RestsDeadlines ? 1 : 0
        );
        _thread = new Thread(Run) { Name = "journal", IsBackground = true };
        _thread.Start();
    }

    /// <summary>New work is taken again.</summary>
    public event Action? Recovered;

    public static Refusal Unavailable { get; } =
        new(ErrorCodes.Unavailable, "the server cannot store anything just now; nothing is lost, so try again later");

    public Troubles Troubles { get; }

    /// <summary>Whether new work must be refused. Deadlines go by <see cref="Troubles"/>.</summary>
    public bool IsFailing => _isFailing;

    /// <summary>
    /// Queues writes, and what may be said once they are durable. Everything is delivered in the order in which it was
    /// queued.
    /// </summary>
    public void Append(IReadOnlyList<StoreWrite> writes, IReadOnlyList<Delivery> deliveries, Delivery? ifDelayed = null)
    {
        lock (_lock)
        {
            _gathering.Writes.AddRange(writes);
            _gathering.Deliveries.AddRange(deliveries);
            if (ifDelayed is { } notice)
            {
                _gathering.IfDelayed.Add(notice);
            }

            WakeWriter();
        }
    }

    /// <summary>
    /// True once the write is durable. False if the store is failing; the write may still happen later.
    /// </summary>
    public Task<bool> SaveAsync(StoreWrite write)
    {
        if (_isFailing)
        {
            return Stuck;
        }

        Append([write], []);
        return SettleAsync();
    }

    /// <summary>
    /// True once everything queued so far is durable and delivered, and false as soon as the store fails.
    /// </summary>
    public Task<bool> SettleAsync()
    {
        lock (_lock)
        {
            if (_isFailing)
            {
                return Stuck;
            }

            var last = _gathering.IsEmpty ? _committing : _gathering;
            if (last.IsEmpty)
            {
                return Durable;
            }

            last.Settled ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            return last.Settled.Task;
        }
    }

    /// <summary>
    /// Commits nothing, if idle. A store across a network can go away unnoticed, and take its lock with it.
    /// </summary>
    public void Probe()
    {
        lock (_lock)
        {
            _gathering.IsProbe |= _isIdle;
            WakeWriter();
        }
    }

    /// <summary>Called several times a second, to notice a commit that neither ends nor fails.</summary>
    public void CheckProgress()
    {
        lock (_progress)
        {
            var running = _commitBegan is { } began ? _time.GetElapsedTime(began) : TimeSpan.Zero;
            if (running >= LateAfter)
            {
                Troubles.Begin(Trouble.CommitsAreLate, $"the store has not answered for {LateAfter.TotalSeconds} s");
            }

            if (running >= StuckAfter)
            {
                Fail($"it has not answered for {StuckAfter.TotalSeconds} s");
            }
        }
    }

    /// <summary>Commits what is left, and stops.</summary>
    public void Dispose()
    {
        lock (_lock)
        {
            _isStopping = true;
            Monitor.Pulse(_lock);
        }

        _thread.Join();
    }

    private void WakeWriter()
    {
        if (_isIdle)
        {
            _isIdle = false;
            Monitor.Pulse(_lock);
        }
    }

    private void Run()
    {
        while (TakeBatch() && CommitUntilDurable())
        {
            Deliver(_committing.Deliveries);
            FinishBatch();
        }

        StopTakingWork();
    }

    private void FinishBatch()
    {
        bool wasFailing = _isFailing;
        lock (_lock)
        {
            _isFailing = false;
            _committing.Settled?.TrySetResult(true);
            _committing.Clear();
        }

        Troubles.End(Trouble.CommitsAreLate);
        if (wasFailing)
        {
            Troubles.End(Trouble.StoreFails);
            Recovered?.Invoke();
        }
    }

    private bool TakeBatch()
    {
        lock (_lock)
        {
            while (_gathering.IsEmpty && !_isStopping)
            {
                _isIdle = true;
                Monitor.Wait(_lock);
            }

            (_committing, _gathering) = (_gathering, _committing);
            return !_committing.IsEmpty;
        }
    }

    /// <summary>False if the server stops first.</summary>
    private bool CommitUntilDurable()
    {
        bool needsStore = _committing.Writes.Count > 0 || _committing.IsProbe;
        while (needsStore && !TryCommit())
        {
            if (Volatile.Read(ref _isStopping))
            {
                return false;
            }

            Thread.Sleep(RetryEvery);
        }

        return true;
    }

    private bool TryCommit()
    {
        long began = _time.GetTimestamp();
        SetCommitBegan(began);
        try
        {
            _store.Commit(_committing.Writes);
            if (_committing.Writes.Count > 0)
            {
                _metrics.Committed(_committing.Writes.Count, _time.GetElapsedTime(began));
            }

            return true;
        }
        catch (Exception problem)
        {
            Fail(problem.Message.Split('\n')[0].TrimEnd());
            return false;
        }
        finally
        {
            SetCommitBegan(null);
        }
    }

    private void SetCommitBegan(long? timestamp)
    {
        lock (_progress)
        {
            _commitBegan = timestamp;
        }
    }

    /// <summary>Tells each sender whose command is held up, once, and refuses new work.</summary>
    private void Fail(string cause)
    {
        lock (_progress)
        {
            Troubles.Begin(Trouble.StoreFails, cause);
            Deliver(TakeNotices());
            StopTakingWork();
        }
    }

    private List<Delivery> TakeNotices()
    {
        lock (_lock)
        {
            List<Delivery> notices = [.. _committing.IfDelayed, .. _gathering.IfDelayed];
            _committing.IfDelayed.Clear();
            _gathering.IfDelayed.Clear();
            return notices;
        }
    }

    /// <summary>Also lets every waiter go.</summary>
    private void StopTakingWork()
    {
        lock (_lock)
        {
            _isFailing = true;
            _committing.Abandon();
            _gathering.Abandon();
        }
    }

    private void Deliver(List<Delivery> deliveries)
    {
        foreach (var (client, output) in deliveries)
        {
            try
            {
                _toFlush.Add(client);
                client.Receive(output);
            }
            catch (Exception bug)
            {
                _log.ConnectionFaulted(bug);
                client.Close(CloseReason.Faulted);
            }
        }

        foreach (var client in _toFlush)
        {
            client.Flush();
        }

        _toFlush.Clear();
    }

    private sealed class Batch
    {
        public List<StoreWrite> Writes { get; } = [];

        public List<Delivery> Deliveries { get; } = [];

        public List<Delivery> IfDelayed { get; } = [];

        public TaskCompletionSource<bool>? Settled { get; set; }

        public bool IsProbe { get; set; }

        public bool IsEmpty => Writes.Count == 0 && Deliveries.Count == 0 && !IsProbe;

        public void Abandon()
        {
            Settled?.TrySetResult(false);
            Settled = null;
        }

        public void Clear()
        {
            IsProbe = false;
            Writes.Clear();
            Deliveries.Clear();
            IfDelayed.Clear();
            Settled = null;
        }
    }
}
