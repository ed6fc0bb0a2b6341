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

    // A message's place in the queue, and its array's header.
    private const int BytesToQueue = 96;

    private readonly Lock _lock = new();

    // Null while the peer keeps up: messages then go straight to the writer.
    private Queue<Waiting>? _queue;
    private TaskCompletionSource? _drained;
    private Holding? _holding;
    private long _queuedBytes;
    private long _heldBytes;
    private long _unflushedBytes;
    private bool _isEnding;
    private bool _isClosed;

    /// <summary>False once there is no point in going on with a long answer.</summary>
    public bool IsOpen => !_isClosed && !_isEnding;

    // Most connections never queue anything, and so never need one.
    private Holding Holding
    {
        get
        {
            lock (_lock)
            {
                return _holding ??= budget.NewHolding(address);
            }
        }
    }

    /// <summary>Queues a message. The array may be shared with other outboxes, and must not change.</summary>
    public void Write(byte[] message)
    {
        lock (_lock)
        {
            if (_queue is not null)
            {
                Enqueue(new Waiting(message, Run: null, message.Length, Held: BytesToQueue));
            }
            else
            {
                Put(message);
            }
        }
    }

    /// <summary>Queues messages that are made only as the peer takes them, in turn with everything else.</summary>
    /// <param name="messages">The messages.</param>
    /// <param name="weightBytes">What they count as toward the queue's limit.</param>
    /// <param name="heldBytes">What else they keep in memory meanwhile.</param>
    /// <param name="effort">What it takes to make them.</param>
    public void WritePaced(
        IEnumerable<byte[]> messages,
        int weightBytes = 256,
        long heldBytes = 0,
        Effort effort = Effort.Slight
    )
    {
        lock (_lock)
        {
            bool wasIdle = _queue is null;
            _queue ??= new();
            Enqueue(
                new Waiting(Message: null, messages.GetEnumerator(), weightBytes, heldBytes + BytesToQueue, effort)
            );
            if (!wasIdle)
            {
                return;
            }

            WriteChunk(Effort.Slight);
            if (_queue.Count == 0)
            {
                _queue = null;
            }
            else
            {
                _ = DrainAsync(flushing: default, flushedBytes: 0);
            }
        }
    }

    public void Flush()
    {
        lock (_lock)
        {
            if (_queue is not null || _unflushedBytes == 0 || _isClosed)
            {
                return;
            }

            var flushing = BeginFlush(out long bytes);
            if (flushing.IsCompletedSuccessfully)
            {
                _isClosed |= flushing.Result.IsCompleted;
            }
            else
            {
                _queue = new();
                _ = DrainAsync(flushing, bytes);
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
        Count(item.Weight, item.Held);

        // One message alone may pass the limit.
        if (_queuedBytes > limitBytes && _queue.Count > 1)
        {
            CutOff();
        }
    }

    /// <summary>The budget is told of whole chunks, so that a peer that keeps up costs it nothing.</summary>
    private void Count(long weight, long held)
    {
        lock (_lock)
        {
            _queuedBytes += weight;
            _heldBytes += held;
            long bytes = (_queuedBytes + _heldBytes) / ChunkBytes * ChunkBytes;
            if (!_isClosed && bytes != (_holding?.Bytes ?? 0) && Holding.TryResize(bytes) is not null)
            {
                CutOff();
            }
        }
    }

    private void CutOff()
    {
        Stop();
        ThreadPool.QueueUserWorkItem(cut => cut(true), abort, preferLocal: false);
    }

    private Waiting? Peek()
    {
        lock (_lock)
        {
            return _queue!.TryPeek(out var first) ? first : null;
        }
    }

    private void Dequeue()
    {
        lock (_lock)
        {
            if (_queue!.TryDequeue(out var done))
            {
                Count(-done.Weight, -done.Held);
            }
        }
    }

    private void Put(byte[] message)
    {
        if (!_isClosed)
        {
            writer.Write(message);
            _unflushedBytes += message.Length;
        }
    }

    private ValueTask<FlushResult> BeginFlush(out long bytes)
    {
        bytes = _unflushedBytes;
        _unflushedBytes = 0;
        return writer.FlushAsync();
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

    /// <summary>
    /// Moves the next stretch of the queue to the writer. It holds no lock of its own while a message is made, so that
    /// other writers do not wait for that.
    /// </summary>
    private void WriteChunk(Effort most)
    {
        for (int written = 0; written < ChunkBytes && TakeMessage(most) is { } message; written += message.Length)
        {
            lock (_lock)
            {
                Put(message);
            }
        }
    }

    private byte[]? TakeMessage(Effort most)
    {
        while (Peek() is { } first && first.Effort <= most)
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

    private async Task WriteChunkInTurnAsync()
    {
        var effort = Peek()?.Effort ?? Effort.Slight;
        using Turn? turn = effort == Effort.Slight ? null : await Holding.Share.TakeTurnAsync(effort == Effort.Heavy);
        WriteChunk(effort);
    }

    /// <summary>False if the peer has gone. What the transport keeps meanwhile comes out of the peer's share.</summary>
    private async ValueTask<bool> FinishFlushAsync(ValueTask<FlushResult> flushing, long bytes)
    {
        long held = flushing.IsCompleted ? 0 : bytes + ChunkBytes;
        Count(weight: 0, held);
        var flushed = await flushing;
        Count(weight: 0, -held);
        return !flushed.IsCompleted;
    }

    private async Task DrainAsync(ValueTask<FlushResult> flushing, long flushedBytes)
    {
        try
        {
            while (await FinishFlushAsync(flushing, flushedBytes))
            {
                // Whoever wrote last has other connections to serve.
                await Task.Yield();
                await WriteChunkInTurnAsync();
                lock (_lock)
                {
                    if (_isClosed)
                    {
                        break;
                    }

                    if (_queue!.Count == 0 && _unflushedBytes == 0)
                    {
                        _queue = null;
                        EndWaits();
                        return;
                    }

                    flushing = BeginFlush(out flushedBytes);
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
        long Held,
        Effort Effort = Effort.Slight
    );
}
