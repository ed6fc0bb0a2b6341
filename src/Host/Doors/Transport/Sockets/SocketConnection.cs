using System.Buffers;
using System.IO.Pipelines;
using System.Net.Sockets;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http.Features;

namespace Fairdice.Host.Doors.Transport.Sockets;

/// <summary>
/// An accepted socket as a pair of pipes. It stands in for Kestrel's own, whose second pipe and send loop cost a
/// tenth of a relayed message's time, and more memory for each idle connection. A door runs on the thread that received
/// its input.
/// </summary>
internal sealed class SocketConnection : ConnectionContext, IDuplexPipe
{
    // Most messages fit, and then take one system call. It is all the buffer that an idle connection holds.
    private const int InboxBytes = 256;

    // A door that is behind leaves its input to the kernel, so that waiting connections hold little.
    private const int BulkBytes = 4096;
    private const int MostBytesInline = 1024;

    private static readonly PipeOptions Inline = new(
        readerScheduler: PipeScheduler.Inline,
        writerScheduler: PipeScheduler.Inline,
        pauseWriterThreshold: BulkBytes / 2,
        resumeWriterThreshold: BulkBytes / 4,
        minimumSegmentSize: BulkBytes,
        useSynchronizationContext: false
    );

    private readonly Socket _socket;
    private readonly Pipe _incoming = new(Inline);
    private readonly CancellationTokenSource _closed = new();
    private volatile ConnectionAbortedException? _abortReason;

    public SocketConnection(Socket socket)
    {
        socket.NoDelay = true;
        socket.Blocking = false;
        _socket = socket;
        LocalEndPoint = socket.LocalEndPoint;
        RemoteEndPoint = socket.RemoteEndPoint;
        ConnectionClosed = _closed.Token;
        Transport = this;
        Output = new SocketWriter(socket);
        _ = ReceiveAsync();
    }

    public PipeReader Input => _incoming.Reader;

    public PipeWriter Output { get; }

    public override IDuplexPipe Transport { get; set; }

    public override IFeatureCollection Features { get; } = new FeatureCollection();

    public override string ConnectionId
    {
        get => field ??= Guid.NewGuid().ToString("N");
        set;
    }

    public override IDictionary<object, object?> Items
    {
        get => field ??= new ConnectionItems();
        set;
    }

    public override void Abort(ConnectionAbortedException abortReason)
    {
        _abortReason = abortReason;
        _socket.Dispose();
    }

    public override ValueTask DisposeAsync()
    {
        try
        {
            // Without this, closing while a receive waits would reset the connection, and could lose what was last
            // sent.
            _socket.Shutdown(SocketShutdown.Both);
        }
        catch (Exception gone) when (gone is SocketException or ObjectDisposedException) { }

        _socket.Dispose();
        Input.Complete();
        return base.DisposeAsync();
    }

    private async Task ReceiveAsync()
    {
        var pipe = _incoming.Writer;
        byte[] inbox = new byte[InboxBytes];
        Exception? failure = null;
        try
        {
            while (await _socket.ReceiveAsync(inbox.AsMemory()) is > 0 and var count)
            {
                pipe.Write(inbox.AsSpan(0, count));
                if (count == InboxBytes && TakeBulk(pipe) > MostBytesInline)
                {
                    // Whoever sends much at once must not keep a thread that other sockets share.
                    await Task.Yield();
                }

                if ((await pipe.FlushAsync()).IsCompleted)
                {
                    break;
                }
            }
        }
        catch (Exception problem) when (problem is SocketException or ObjectDisposedException)
        {
            failure = _abortReason ?? (Exception)new ConnectionResetException(problem.Message, problem);
        }

        pipe.Complete(failure);
        await _closed.CancelAsync();
    }

    /// <summary>Takes what else has arrived, without waiting, and gives its length.</summary>
    private int TakeBulk(PipeWriter pipe)
    {
        int count = Math.Max(0, _socket.Receive(pipe.GetSpan(), SocketFlags.None, out _));
        pipe.Advance(count);
        return count;
    }
}
