using System.Buffers;
using System.IO.Pipelines;
using System.Net.WebSockets;

namespace Fairdice.Host.Doors.WebSockets;

/// <summary>Shows a WebSocket as a pair of pipes. A message's end is also a line's end, and each message out holds whole lines.</summary>
internal sealed class WebSocketLines(WebSocket socket) : IDuplexPipe
{
    private static readonly PipeOptions Inline = new(readerScheduler: PipeScheduler.Inline, useSynchronizationContext: false);

    private readonly Pipe _incoming = new(Inline);
    private readonly Pipe _outgoing = new(Inline);

    public PipeReader Input => _incoming.Reader;

    public PipeWriter Output => _outgoing.Writer;

    /// <summary>Carries lines both ways until <paramref name="conversation"/> ends, and then closes the socket.</summary>
    public async Task RunAsync(Task conversation, TimeProvider time)
    {
        var (receiving, sending) = (ReceiveAsync(), SendAsync());
        await conversation;
        await Input.CompleteAsync();
        await Output.CompleteAsync();
        try
        {
            await Task.WhenAll(sending, receiving).WaitAsync(DoorServices.CloseGrace, time);
        }
        catch (TimeoutException)
        {
            socket.Abort();
        }
    }

    private async Task ReceiveAsync()
    {
        var writer = _incoming.Writer;
        try
        {
            // An empty read waits without holding a buffer, which is most of an idle connection's cost.
            while (await socket.ReceiveAsync(Memory<byte>.Empty, default) is { MessageType: not WebSocketMessageType.Close } received)
            {
                if (!received.EndOfMessage)
                {
                    received = await socket.ReceiveAsync(writer.GetMemory(), default);
                    writer.Advance(received.Count);
                }

                writer.Write(received.EndOfMessage ? "\n"u8 : []);
                await writer.FlushAsync();
            }
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem))
        {
        }

        await writer.CompleteAsync();
    }

    private async Task SendAsync()
    {
        var reader = _outgoing.Reader;
        try
        {
            for (bool isLast = false; !isLast;)
            {
                var read = await reader.ReadAsync();
                if (!read.Buffer.IsEmpty)
                {
                    await socket.SendAsync(read.Buffer.IsSingleSegment ? read.Buffer.First : read.Buffer.ToArray(), WebSocketMessageType.Text, endOfMessage: true, default);
                }

                reader.AdvanceTo(read.Buffer.End);
                isLast = read.IsCompleted;
            }

            await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, default);
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem))
        {
            socket.Abort();
        }

        await reader.CompleteAsync();
    }
}
