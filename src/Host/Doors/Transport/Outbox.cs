using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using Fairdice.Host.Operations.Budget;

namespace Fairdice.Host.Doors.Transport;

/// <summary>
/// A connection's one writer. Any thread may write, and none ever waits: what the peer has not taken yet is queued,
/// and a peer that lets the queue pass its limit, or its share of the server's memory, is cut off.
/// </summary>
/// <param name="writer">The connection's output. It is flushed only between whole messages.</param>
/// <param name="limitBytes">The most that may be queued.</param>
/// <param name="budget">What the queue's memory comes out of.</param>
/// <param name="address">The peer's.</param>
/// <param name="abort">Cuts the connection. Its argument says whether that is for not reading.</param>
internal sealed class Outbox(
    PipeWriter writer,
    int limitBytes,
    ServerBudget budget,
    IPAddress? address,
    Action<bool> abort
)
{
    // About one socket buffer: enough to keep the peer busy between flushes.
    private const int ChunkBytes = 32 * 1024;

    private readonly Lock _lock = new();

    // Null while the peer keeps up: messages then go straight to the writer.
    private Queue<Waiting>? _queue;
    private TaskCompletionSource? _drained;
    private Holding? _holding;
    private long _queuedBytes;
    private long _heldBytes;
    private bool _hasUnflushed;
    private bool _isEnding;
    private bool _isClosed;

    /// <summary>False once there is no point in going on with a long answer.</summary>
    public bool IsOpen => !_isClosed && !_isEnding;

    // Most connections never queue anything, and so never need one.
    private Holding Holding => _holding ??= budget.NewHolding(address);

    /// <summary>Queues a message. The array may be shared with other outboxes, and must not change.</summary>
    public void Write(byte[] message)
    {
        lock (_lock)
        {
            if (_queue is not null)
            {
                Enqueue(new Waiting(message, Run: null, message.Length));
            }
            else if (!_isClosed)
            {
                writer.Write(message);
                _hasUnflushed = true;
            }
        }
    }

    /// <summary>Queues messages that are made only as the peer takes them, in turn with everything else.</summary>
    /// <param name="messages">The messages.</param>
    /// <param name="weightBytes">What they count as toward the queue's limit.</param>
    /// <param name="heldBytes">What else they keep in memory meanwhile.</param>
    /// <param name="mayBlock">Whether making them reads the store, which is then done on no writer's thread.</param>
    /// <param name="isSlowToMake">Whether making them takes too long for a writer that serves every table.</param>
    public void WritePaced(
        IEnumerable<byte[]> messages,
        int weightBytes = 256,
        long heldBytes = 0,
        bool mayBlock = false,
        bool isSlowToMake = false
    )
    {
        lock (_lock)
        {
            bool wasIdle = _queue is null;
            _queue ??= new();
            Enqueue(new Waiting(Message: null, messages.GetEnumerator(), weightBytes, heldBytes, mayBlock));
            if (!wasIdle)
            {
                return;
            }

            if (!isSlowToMake)
            {
                WriteChunk();
            }

            if (_queue.Count == 0)
            {
                _queue = null;
            }
            else
            {
                _ = DrainAsync(default);
            }
        }
    }

    public void Flush()
    {
        lock (_lock)
        {
            if (_queue is not null || !_hasUnflushed || _isClosed)
            {
                return;
            }

            _hasUnflushed = false;
            var flushing = writer.FlushAsync();
            if (flushing.IsCompletedSuccessfully)
            {
                _isClosed |= flushing.Result.IsCompleted;
            }
            else
            {
                _queue = new();
                _ = DrainAsync(flushing);
            }
        }
    }

    /// <summary>Flushes, and completes when the transport has taken everything so far, or never will.</summary>
    public Task DrainedAsync()
    {
        lock (_lock)
        {
            Flush();
            if (_queue is null || _isClosed)
            {
                return Task.CompletedTask;
            }

            _drained ??= new(TaskCreationOptions.RunContinuationsAsynchronously);
            return _drained.Task;
        }
    }

    /// <summary>Ends every wait on <see cref="DrainedAsync"/> early, for a connection that has to close.</summary>
    public void ReleaseWaiters()
    {
        lock (_lock)
        {
            _isEnding = true;
            EndWaits();
        }
    }

    /// <summary>
    /// Sends what is queued and takes no more. A peer that has not read it by the end of its grace is cut off.
    /// </summary>
    public async Task CloseAsync(TimeProvider time, TimeSpan grace)
    {
        try
        {
            await DrainedAsync().WaitAsync(grace, time);
        }
        catch (TimeoutException)
        {
            abort(true);
        }

        Stop();
    }

    private void Enqueue(Waiting item)
    {
        if (_isClosed)
        {
            return;
        }

        _queue!.Enqueue(item);
        bool isWithinShare = TryCount(item.Weight, item.Held);

        // One message alone may pass the limit.
        if (!isWithinShare || (_queuedBytes > limitBytes && _queue.Count > 1))
        {
            Stop();
            ThreadPool.QueueUserWorkItem(cut => cut(true), abort, preferLocal: false);
        }
    }

    /// <summary>The budget is told of whole chunks, so that a peer that keeps up costs it nothing.</summary>
    private bool TryCount(long weight, long held)
    {
        _queuedBytes += weight;
        _heldBytes += held;
        long bytes = (_queuedBytes + _heldBytes) / ChunkBytes * ChunkBytes;
        return bytes == (_holding?.Bytes ?? 0) || Holding.TryResize(bytes) is null;
    }

    private void Dequeue()
    {
        var done = _queue!.Dequeue();
        TryCount(-done.Weight, -done.Held);
    }

    private void EndWaits()
    {
        _drained?.TrySetResult();
        _drained = null;
    }

    private void Stop()
    {
        lock (_lock)
        {
            _isClosed = true;
            _queue?.Clear();
            _holding?.Dispose();
            EndWaits();
        }
    }

    /// <summary>Moves the next stretch of the queue to the writer.</summary>
    private void WriteChunk()
    {
        int written = 0;
        while (written < ChunkBytes && TakeMessage() is { } message)
        {
            writer.Write(message);
            written += message.Length;
        }

        _hasUnflushed |= written > 0;
    }

    private byte[]? TakeMessage()
    {
        while (_queue!.TryPeek(out var first) && !first.MayBlock)
        {
            if (first.Run is { } run && run.MoveNext())
            {
                return run.Current;
            }

            Dequeue();
            if (first.Message is { } message)
            {
                return message;
            }
        }

        return null;
    }

    /// <summary>
    /// If the queue begins with a run that may block, makes a chunk of it outside the lock and writes that.
    /// </summary>
    private async Task WriteSlowChunkAsync()
    {
        IEnumerator<byte[]> run;
        Share share;
        lock (_lock)
        {
            if (_queue is null || !_queue.TryPeek(out var first) || !first.MayBlock)
            {
                return;
            }

            run = first.Run!;
            share = Holding.Share;
        }

        var chunk = new ArrayBufferWriter<byte>(ChunkBytes);
        using (await share.TakeTurnAsync(isHeavy: true))
        {
            while (chunk.WrittenCount < ChunkBytes && run.MoveNext())
            {
                chunk.Write(run.Current);
            }
        }

        lock (_lock)
        {
            if (_isClosed)
            {
                return;
            }

            writer.Write(chunk.WrittenSpan);
            _hasUnflushed = true;
            if (chunk.WrittenCount < ChunkBytes)
            {
                Dequeue();
            }
        }
    }

    private async Task DrainAsync(ValueTask<FlushResult> flushing)
    {
        try
        {
            while (!(await flushing).IsCompleted)
            {
                // Whoever wrote last has other connections to serve.
                await Task.Yield();
                await WriteSlowChunkAsync();
                lock (_lock)
                {
                    if (_isClosed)
                    {
                        break;
                    }

                    if (_queue!.Count == 0 && !_hasUnflushed)
                    {
                        _queue = null;
                        EndWaits();
                        return;
                    }

                    WriteChunk();
                    _hasUnflushed = false;
                    flushing = writer.FlushAsync();
                }
            }
        }
        catch (Exception)
        {
            abort(false);
        }

        Stop();
    }

    /// <summary>One message, or a run of them that is made as it is sent.</summary>
    private readonly record struct Waiting(
        byte[]? Message,
        IEnumerator<byte[]>? Run,
        int Weight,
        long Held = 0,
        bool MayBlock = false
    );
}
