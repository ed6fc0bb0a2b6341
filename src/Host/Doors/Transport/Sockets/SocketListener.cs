using System.Net;
using System.Net.Sockets;
using Fairdice.Host.Operations;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;

namespace Fairdice.Host.Doors.Transport.Sockets;

/// <summary>One door's port. Kestrel gets its connections from here.</summary>
internal sealed class SocketListener(Socket socket) : IConnectionListener
{
    // Long enough for a thousand seats that all reconnect at once. The kernel may cap it.
    private const int Backlog = 4096;

    // A link that goes silent is probed after 30 s, three times 10 s apart. The kernel answers the probes, so telnet
    // needs to do nothing.
    private const int ProbeAfterSeconds = 30;
    private const int ProbeEverySeconds = 10;
    private const int Probes = 3;

    // Linux's TCP_USER_TIMEOUT: keep-alive does not run while sent data waits to be acknowledged, and this covers that
    // case.
    private const int LinuxUserTimeout = 18;

    private static readonly TimeSpan RestWhenOutOfFiles = TimeSpan.FromMilliseconds(100);

    public EndPoint EndPoint { get; } = socket.LocalEndPoint!;

    /// <summary>Accepted sockets inherit these options from the one that listens.</summary>
    public static Socket Bind(EndPoint address)
    {
        Socket socket;
        try
        {
            socket = SocketTransportOptions.CreateDefaultBoundListenSocket(address);
        }
        catch (SocketException problem)
        {
            throw new PlainException(
                problem.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? $"Port {((IPEndPoint)address).Port} is already in use; choose another with --port."
                    : $"Cannot listen on {address} ({problem.Message}); check --bind and --port."
            );
        }

        // Telnet's Synch sends half of a command as urgent data. Without that half, the next line would be corrupted.
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.OutOfBandInline, true);
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, ProbeAfterSeconds);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, ProbeEverySeconds);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, Probes);
        if (OperatingSystem.IsLinux())
        {
            int milliseconds = (ProbeAfterSeconds + (Probes * ProbeEverySeconds)) * 1000;
            socket.SetRawSocketOption((int)ProtocolType.Tcp, LinuxUserTimeout, BitConverter.GetBytes(milliseconds));
        }

        return socket;
    }

    public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default)
    {
        while (true)
        {
            Socket? accepted = null;
            try
            {
                accepted = await socket.AcceptAsync(cancellationToken);
                return new SocketConnection(accepted);
            }
            catch (Exception problem) when (MeansUnbound(problem))
            {
                return null;
            }
            catch (SocketException problem)
            {
                // Mostly the peer has already gone. Whatever the cause, the door must stay open.
                accepted?.Dispose();
                if (problem.SocketErrorCode == SocketError.TooManyOpenSockets)
                {
                    await Task.Delay(RestWhenOutOfFiles, cancellationToken);
                }
            }
        }
    }

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

    public ValueTask DisposeAsync()
    {
        socket.Dispose();
        return ValueTask.CompletedTask;
    }

    private static bool MeansUnbound(Exception problem) =>
        problem is ObjectDisposedException or SocketException { SocketErrorCode: SocketError.OperationAborted };

    internal sealed class Factory : IConnectionListenerFactory
    {
        public ValueTask<IConnectionListener> BindAsync(
            EndPoint endpoint,
            CancellationToken cancellationToken = default
        )
        {
            var socket = Bind(endpoint);
            socket.Listen(Backlog);
            return new(new SocketListener(socket));
        }
    }
}
