using System.Buffers;
using System.IO.Pipelines;
using System.Net.WebSockets;
using Fairdice.Host.Doors.Transport.WebSockets;

namespace Fairdice.Host.Doors.Text;

/// <summary>
/// Shows a WebSocket as a pair of pipes. A message's end is also a line's end, and each message out holds whole lines.
/// </summary>
internal sealed class WebSocketLines(WebSocketLink link) : IDuplexPipe
{
    // As with a socket, a door that is behind holds little input.
    private static readonly PipeOptions Inline = new(
        readerScheduler: PipeScheduler.Inline,
        pauseWriterThreshold: 2048,
        resumeWriterThreshold: 1024,
        useSynchronizationContext: false
    );

    private readonly Pipe _incoming = new(Inline);

    public PipeReader Input => _incoming.Reader;

    public PipeWriter Output { get; } = new FrameWriter(link);

    /// <summary>Carries lines both ways until <paramref name="conversation"/> ends, and then says goodbye.</summary>
    public async Task RunAsync(Task conversation)
    {
        var receiving = ReceiveAsync();
        await conversation;
        await Input.CompleteAsync();
        link.Close();
        await receiving;
    }

    // Messages pass through piece by piece, so that the text door's own limit on a line is the only one.
    private async Task ReceiveAsync()
    {
        var writer = _incoming.Writer;
        while (await link.ReadAsync(Memory<byte>.Empty) is { MessageType: not WebSocketMessageType.Close } read)
        {
            if (!read.EndOfMessage)
            {
                read = await link.ReadAsync(writer.GetMemory());
                writer.Advance(read.Count);
            }

            if (read is { EndOfMessage: true, MessageType: not WebSocketMessageType.Close })
            {
                writer.Write("\n"u8);
            }

            await writer.FlushAsync();
        }

        await writer.CompleteAsync();
    }
}
