using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Fairdice.Host.Tests.Support;

/// <summary>A socket that knows only lines, as netcat does.</summary>
internal sealed class RawClient : IDisposable
{
    private readonly Stream _stream;
    private readonly StreamReader _reader;

    public RawClient(Socket socket, Stream stream) =>
        (Socket, _stream, _reader) = (socket, stream, new StreamReader(stream, new UTF8Encoding(false, true), false));

    public Socket Socket { get; }

    public static async Task<RawClient> ConnectAsync(IPEndPoint address, int? receiveBufferBytes = null)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        socket.ReceiveBufferSize = receiveBufferBytes ?? socket.ReceiveBufferSize;
        await socket.ConnectAsync(address);
        return new RawClient(socket, new NetworkStream(socket, ownsSocket: true));
    }

    public Task SendAsync(byte[] bytes) => _stream.WriteAsync(bytes).AsTask().InTime();

    public Task SendAsync(params string[] lines) =>
        SendAsync(Encoding.UTF8.GetBytes(string.Concat(lines.Select(line => line + "\r\n"))));

    /// <summary>Null once the server has closed the connection.</summary>
    public async Task<string?> ReadAsync()
    {
        try
        {
            return await _reader.ReadLineAsync().InTime();
        }
        catch (IOException)
        {
            return null;
        }
    }

    /// <summary>Reads up to and including the first line that holds the text.</summary>
    public async Task<List<string>> ReadUntilAsync(string text)
    {
        var lines = new List<string>();
        while (lines.Count == 0 || !lines[^1].Contains(text, StringComparison.Ordinal))
        {
            lines.Add(
                await ReadAsync()
                    ?? throw new EndOfStreamException(
                        $"No `{text}` came; the last lines were:\n{string.Join('\n', lines.TakeLast(20))}"
                    )
            );
        }

        return lines;
    }

    public async Task<List<string>> ReadToEndAsync()
    {
        var lines = new List<string>();
        while (await ReadAsync() is { } line)
        {
            lines.Add(line);
        }

        return lines;
    }

    /// <summary>Sends lines, and gives all that came before the answer to a ping sent after them, or before the connection closed.</summary>
    public async Task<List<string>> AskAsync(params string[] lines)
    {
        try
        {
            await SendAsync([.. lines, "ping"]);
        }
        catch (IOException)
        {
            // What the server said before it closed can still be read.
        }

        var answer = new List<string>();
        while (await ReadAsync() is { } line and not "pong")
        {
            answer.Add(line);
        }

        return answer;
    }

    /// <summary>Logs in, and gives the session's key.</summary>
    public async Task<string> LoginAsync(string name) =>
        (await AskAsync($"login {name}")).Single(line => line.StartsWith("welcome ", StringComparison.Ordinal))[^64..];

    /// <summary>Closes the sending side, and waits until the server has dealt with that.</summary>
    public async Task<List<string>> HangUpAsync()
    {
        Socket.Shutdown(SocketShutdown.Send);
        return await ReadToEndAsync();
    }

    public void Dispose() => _reader.Dispose();
}
