using System.Buffers;
using System.IO.Pipelines;

namespace Fairdice.Host.Doors.Transport;

/// <summary>
/// A connection's one writer. Any thread may write, and none ever waits: what the peer has not taken yet is queued,
/// and a peer that lets the queue pass its limit is cut off.
/// </summary>
/// <param name="writer">The connection's output. It is flushed only between whole messages.</param>
/// <param name="limitBytes">The most that may be queued.</param>
/// <param name="abort">Cuts the connection. Its argument says whether that is for not reading.</param>
internal sealed class Outbox(PipeWriter writer, int limitBytes, Action<bool> abort)
{
    // About one socket buffer: enough to keep the peer busy between flushes.
    private const int ChunkBytes = 32 * 1024;

    private readonly Lock _lock = new();

    // Null while the peer keeps up: messages then go straight to the writer.
    private Queue<Waiting>? _queue;
    private TaskCompletionSource? _drained;
    private long _queuedBytes;
    private bool _hasUnflushed;
    private bool _isClosed;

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

    /// <summary>
    /// Queues messages that are made only as the peer takes them, in turn with everything else. They count as
    /// <paramref name="weightBytes"/>.
    /// </summary>
    public void WritePaced(IEnumerable<byte[]> messages, int weightBytes = 256)
    {
        lock (_lock)
        {
            bool wasIdle = _queue is null;
            _queue ??= new();
            Enqueue(new Waiting(Message: null, messages.GetEnumerator(), weightBytes));
            if (!wasIdle)
            {
                return;
            }

            WriteChunk();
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
            _drained?.TrySetResult();
            _drained = null;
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
        _queuedBytes += item.Weight;

        // One message alone may pass the limit.
        if (_queuedBytes > limitBytes && _queue.Count > 1)
        {
            Stop();
            ThreadPool.QueueUserWorkItem(cut => cut(true), abort, preferLocal: false);
        }
    }

    private void Stop()
    {
        lock (_lock)
        {
            _isClosed = true;
            _queue?.Clear();
            ReleaseWaiters();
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
        while (_queue!.TryPeek(out var first))
        {
            if (first.Run is { } run && run.MoveNext())
            {
                return run.Current;
            }

            _queuedBytes -= _queue.Dequeue().Weight;
            if (first.Message is { } message)
            {
                return message;
            }
        }

        return null;
    }

    private async Task DrainAsync(ValueTask<FlushResult> flushing)
    {
        try
        {
            while (!(await flushing).IsCompleted)
            {
                // Whoever wrote last has other connections to serve.
                await Task.Yield();
                lock (_lock)
                {
                    if (_isClosed)
                    {
                        break;
                    }

                    if (_queue!.Count == 0 && !_hasUnflushed)
                    {
                        _queue = null;
                        ReleaseWaiters();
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
    private readonly record struct Waiting(byte[]? Message, IEnumerator<byte[]>? Run, int Weight);
}
