using System.IO.Pipelines;
using System.Text;
using System.Text.Unicode;

namespace Fairdice.Host.Doors.Transport.WebSockets;

/// <summary>
/// Sends all that was written between two flushes as one text message. A flush waits for the peer, as a socket's does.
/// </summary>
internal sealed class FrameWriter(WebSocketLink link) : PooledWriter
{
    protected override ValueTask<FlushResult> SendAsync(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        // Only an answer to telnet negotiation is not UTF-8, and a text message must be.
        link.Send(Frames.Text(Utf8.IsValid(bytes) ? bytes : Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(bytes))));
        var drained = link.DrainedAsync();
        return drained.IsCompleted ? default : AfterAsync(drained);
    }

    private static async ValueTask<FlushResult> AfterAsync(Task drained)
    {
        await drained;
        return default;
    }
}
