using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Fairdice.Bench.Processes;

/// <summary>A bare client for a protocol of lines.</summary>
internal sealed class LineSocket : IDisposable
{
    private readonly Socket _socket = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
    private StreamReader _reader = null!;

    public long LinesRead { get; private set; }

    public static async Task<LineSocket> ConnectAsync(IPEndPoint address)
    {
        var link = new LineSocket();
        await link._socket.ConnectAsync(address);
        link._reader = new StreamReader(new NetworkStream(link._socket), Encoding.UTF8, false, 4096);
        return link;
    }

    public ValueTask<int> SendAsync(string lines) =>
        _socket.SendAsync(Encoding.UTF8.GetBytes(lines + "\r\n").AsMemory());

    /// <summary>Gives the next line, even if it is an error.</summary>
    public async ValueTask<string> ReadAnyAsync()
    {
        string line = await _reader.ReadLineAsync(CancellationToken.None)
            ?? throw new EndOfStreamException("The server closed the connection.");
        LinesRead++;
        return line;
    }

    public async ValueTask<string> ReadAsync()
    {
        string line = await ReadAnyAsync();
        return
            line.StartsWith("error ", StringComparison.Ordinal) || line.Contains("| P error ", StringComparison.Ordinal)
            ? throw new InvalidOperationException(line)
            : line;
    }

    /// <summary>Gives the first line that holds the text.</summary>
    public async ValueTask<string> ReadUntilAsync(string text)
    {
        while (true)
        {
            if (await ReadAsync() is var line && line.Contains(text, StringComparison.Ordinal))
            {
                return line;
            }
        }
    }

    /// <summary>Sends lines, and waits until they are all answered.</summary>
    public async Task DoAsync(string lines)
    {
        await SendAsync(lines + "\r\nping");
        await ReadUntilAsync("pong");
    }

    public void Dispose() => _socket.Dispose();
}
