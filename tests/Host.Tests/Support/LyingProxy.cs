using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;

namespace Fairdice.Host.Tests.Support;

/// <summary>Makes an honest server's text door lie, by rewriting each of its lines that fits a pattern.</summary>
internal sealed class LyingProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly TestServer _server;

    public LyingProxy(TestServer server, string pattern = "$^", string replacement = "")
    {
        _server = server;
        Lie = line => Regex.Replace(line, pattern, replacement);
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Address => _listener.LocalEndpoint.ToString()!;

    public Func<string, string> Lie { get; set; }

    /// <summary>All that clients have sent.</summary>
    public ConcurrentQueue<string> Heard { get; } = new();

    public void Dispose() => _listener.Dispose();

    private static async Task CopyAsync(RawClient from, RawClient to, Func<string, string> change)
    {
        while (await from.ReadAsync() is { } line)
        {
            await to.SendAsync(change(line));
        }
    }

    private async Task AcceptAsync()
    {
        while (await _listener.AcceptSocketAsync() is var socket)
        {
            _ = CarryAsync(socket);
        }
    }

    private async Task CarryAsync(Socket socket)
    {
        socket.NoDelay = true;
        using var near = new RawClient(socket, new NetworkStream(socket, ownsSocket: true));
        using var far = await _server.ConnectAsync();
        await Task.WhenAny(CopyAsync(near, far, Hear), CopyAsync(far, near, line => Lie(line)));
    }

    private string Hear(string line)
    {
        Heard.Enqueue(line);
        return line;
    }
}
