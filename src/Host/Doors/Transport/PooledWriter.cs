using System.Buffers;
using System.IO.Pipelines;

namespace Fairdice.Host.Doors.Transport;

/// <summary>Gathers what is written until a flush sends it as one piece, and holds no buffer in between.</summary>
internal abstract class PooledWriter : PipeWriter
{
    private const int LeastBytes = 1024;

    private byte[] _buffer = [];
    private int _length;

    // The JSON serializer asks, to know when to flush.
    public override bool CanGetUnflushedBytes => true;

    public override long UnflushedBytes => _length;

    public override void Advance(int bytes) => _length += bytes;

    public override Memory<byte> GetMemory(int sizeHint = 0)
    {
        int needed = _length + Math.Max(sizeHint, 1);
        if (needed > _buffer.Length)
        {
            _buffer = PooledBytes.Grow(_buffer, _length, Math.Max(needed, LeastBytes));
        }

        return _buffer.AsMemory(_length);
    }

    public override Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public override ValueTask<FlushResult> FlushAsync(CancellationToken cancellationToken = default)
    {
        var sending = _length == 0 ? default : SendAsync(_buffer.AsSpan(0, _length), cancellationToken);
        Complete();
        return sending;
    }

    public override void Complete(Exception? exception = null)
    {
        ArrayPool<byte>.Shared.Return(_buffer);
        _buffer = [];
        _length = 0;
    }

    public override void CancelPendingFlush() => throw new NotSupportedException();

    protected abstract ValueTask<FlushResult> SendAsync(ReadOnlySpan<byte> bytes, CancellationToken cancellation);
}
