using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;

namespace Fairdice.Host.Tests.WebSockets;

/// <summary>A WebSocket that reads only when asked.</summary>
internal sealed class SocketClient : IDisposable
{
    private static readonly UTF8Encoding Strict = new(false, true);

    private readonly ClientWebSocket _socket = new()
    {
        Options = { CollectHttpResponseDetails = true, KeepAliveInterval = TimeSpan.Zero },
    };

    public int Status => (int)_socket.HttpStatusCode;

    public string SetCookie => _socket.HttpResponseHeaders!.GetValueOrDefault("Set-Cookie")?.Single() ?? "";

    public string Cookie => SetCookie.Split(';')[0];

    public string Closed => $"{(int?)_socket.CloseStatus} {_socket.CloseStatusDescription}".Trim();

    /// <summary>A refused handshake shows in <see cref="Status"/>.</summary>
    public static async Task<SocketClient> ConnectAsync(TestServer server, string path, string? cookie = null)
    {
        var client = new SocketClient();
        client._socket.Options.SetRequestHeader("Cookie", cookie);
        try
        {
            await client._socket.ConnectAsync(new Uri($"ws://{server.AddressOf("http")}{path}"), default).InTime();
        }
        catch (WebSocketException) when (client.Status != 0) { }

        return client;
    }

    public Task SendAsync(string text, bool isLast = true) =>
        SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, isLast);

    public Task SendAsync(byte[] bytes, WebSocketMessageType type, bool isLast = true) =>
        _socket.SendAsync(bytes, type, isLast, default).InTime();

    /// <summary>The next message, which must be text. Null once the link has ended.</summary>
    public async Task<string?> ReadAsync()
    {
        using var message = new MemoryStream();
        byte[] buffer = new byte[4096];
        try
        {
            while (
                await _socket.ReceiveAsync(buffer, default).InTime()
                    is { MessageType: not WebSocketMessageType.Close } read
            )
            {
                Assert.Equal(WebSocketMessageType.Text, read.MessageType);
                message.Write(buffer, 0, read.Count);
                if (read.EndOfMessage)
                {
                    return Strict.GetString(message.ToArray());
                }
            }

            await _socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, default);
        }
        catch (WebSocketException) { }

        return null;
    }

    public async Task<JsonNode> ReadJsonAsync() =>
        JsonNode.Parse(await ReadAsync() ?? throw new EndOfStreamException($"The link closed: {Closed}"))!;

    public async Task<List<string>> ReadToEndAsync()
    {
        var messages = new List<string>();
        while (await ReadAsync() is { } message)
        {
            messages.Add(message);
        }

        return messages;
    }

    /// <summary>Returns once the server has dealt with the close.</summary>
    public Task CloseAsync() => _socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, default).InTime();

    public void Dispose() => _socket.Dispose();
}
