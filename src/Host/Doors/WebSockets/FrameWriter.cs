using System.Buffers;
using System.IO.Pipelines;
using System.Text;
using System.Text.Unicode;

namespace Fairdice.Host.Doors.WebSockets;

/// <summary>Sends all that was written between two flushes as one text message. A flush waits for the peer, as a socket's does.</summary>
internal sealed class FrameWriter(WebSocketLink link) : PipeWriter
{
    private const int LeastBytes = 1024;

    private byte[] _buffer = [];
    private int _length;

    public override void Advance(int bytes) => _length += bytes;

    public override Memory<byte> GetMemory(int sizeHint = 0)
    {
        int needed = _length + Math.Max(sizeHint, 1);
        _buffer = needed <= _buffer.Length ? _buffer : PooledBytes.Grow(_buffer, _length, Math.Max(needed, LeastBytes));
        return _buffer.AsMemory(_length);
    }

    public override Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public override ValueTask<FlushResult> FlushAsync(CancellationToken cancellationToken = default)
    {
        // Only an answer to telnet negotiation is not UTF-8, and a text message must be.
        var lines = _buffer.AsSpan(0, _length);
        if (!lines.IsEmpty)
        {
            link.Send(Frames.Text(Utf8.IsValid(lines) ? lines : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(lines))));
        }

        Complete();
        var drained = link.DrainedAsync();
        return drained.IsCompleted ? default : AfterAsync(drained);
    }

    public override void Complete(Exception? exception = null)
    {
        ArrayPool<byte>.Shared.Return(_buffer);
        (_buffer, _length) = ([], 0);
    }

    public override void CancelPendingFlush() => throw new NotSupportedException();

    private static async ValueTask<FlushResult> AfterAsync(Task drained)
    {
        await drained;
        return default;
    }
}
