using System.IO.Pipelines;

namespace Fairdice.Host.Doors.Transport.WebSockets;

/// <summary>
/// Sends all that was written between two flushes as one text message. A flush waits for the peer, as a socket's does.
/// </summary>
internal sealed class FrameWriter(WebSocketLink link) : PooledWriter
{
    protected override ValueTask<FlushResult> SendAsync(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        link.Send(Frames.Text(bytes));
        var drained = link.DrainedAsync();
        return drained.IsCompleted ? default : AfterAsync(drained);
    }

    private static async ValueTask<FlushResult> AfterAsync(Task drained)
    {
        await drained;
        return default;
    }
}
