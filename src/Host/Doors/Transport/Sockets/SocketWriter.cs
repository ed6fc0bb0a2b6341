using System.IO.Pipelines;
using System.Net.Sockets;

namespace Fairdice.Host.Doors.Transport.Sockets;

/// <summary>Hands each flush straight to the kernel, and waits only for what the kernel has no room for.</summary>
internal sealed class SocketWriter(Socket socket) : PooledWriter
{
    private static readonly FlushResult PeerIsGone = new(isCanceled: false, isCompleted: true);

    protected override ValueTask<FlushResult> SendAsync(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        try
        {
            int sent = Math.Max(0, socket.Send(bytes, SocketFlags.None, out var error));
            if (sent == bytes.Length)
            {
                return default;
            }

            bool isOnlyFull = error is SocketError.Success or SocketError.WouldBlock;
            return isOnlyFull ? SendRestAsync(bytes[sent..].ToArray(), cancellation) : new(PeerIsGone);
        }
        catch (ObjectDisposedException)
        {
            return new(PeerIsGone);
        }
    }

    private async ValueTask<FlushResult> SendRestAsync(ReadOnlyMemory<byte> rest, CancellationToken cancellation)
    {
        try
        {
            while (!rest.IsEmpty)
            {
                int sent = await socket.SendAsync(rest, cancellation);
                rest = rest[sent..];
            }

            return default;
        }
        catch (Exception gone) when (gone is SocketException or ObjectDisposedException or OperationCanceledException)
        {
            // Half a message has gone out, so nothing may follow it.
            socket.Dispose();
            return PeerIsGone;
        }
    }
}
