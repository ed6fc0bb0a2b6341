using System.Net.WebSockets;
using System.Text;

namespace Fairdice.Bench.Processes;

/// <summary>A bare WebSocket client.</summary>
internal sealed class MessageSocket : IDisposable
{
    private readonly ClientWebSocket _socket = new();
    private readonly byte[] _buffer = new byte[8192];

    public static async Task<MessageSocket> ConnectAsync(string url)
    {
        var link = new MessageSocket();
        await link._socket.ConnectAsync(new Uri(url), default);
        return link;
    }

    public ValueTask SendAsync(string text) =>
        _socket.SendAsync(Encoding.UTF8.GetBytes(text).AsMemory(), WebSocketMessageType.Text, true, default);

    public ValueTask SendAsync(byte[] bytes) =>
        _socket.SendAsync(bytes.AsMemory(), WebSocketMessageType.Binary, true, default);

    /// <summary>
    /// The next message, or as much of it as fits the buffer, as Latin-1 so that bytes keep their values.
    /// </summary>
    public async ValueTask<string> ReadAsync()
    {
        var received = await _socket.ReceiveAsync(_buffer.AsMemory(), default);
        string message =
            received.MessageType == WebSocketMessageType.Close
                ? throw new EndOfStreamException($"The server closed the connection: {_socket.CloseStatusDescription}")
                : Encoding.Latin1.GetString(_buffer, 0, received.Count);
        while (!received.EndOfMessage)
        {
            received = await _socket.ReceiveAsync(_buffer.AsMemory(), default);
        }

        return message;
    }

    public async ValueTask<string> ReadUntilAsync(string text)
    {
        while (true)
        {
            if (await ReadAsync() is var message && message.Contains(text, StringComparison.Ordinal))
            {
                return message;
            }
        }
    }

    public void Dispose() => _socket.Dispose();
}
