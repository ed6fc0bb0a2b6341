using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Fairdice.Host.Tests.Blind;

/// <summary>Passes connections on to a server, and keeps every byte that the server is sent.</summary>
internal sealed class Wiretap : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly List<StringBuilder> _heard = [];
    private readonly IPEndPoint _server;

    public Wiretap(IPEndPoint server)
    {
        _server = server;
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Address => _listener.LocalEndpoint.ToString()!;

    /// <summary>One character for each byte.</summary>
    public string Heard
    {
        get
        {
            lock (_heard)
            {
                return string.Join('\n', _heard);
            }
        }
    }

    public void Dispose() => _listener.Dispose();

    private async Task AcceptAsync()
    {
        while (await _listener.AcceptSocketAsync() is var client)
        {
            _ = CarryAsync(client);
        }
    }

    private async Task CarryAsync(Socket client)
    {
        using var far = new TcpClient { NoDelay = true };
        await using var near = new NetworkStream(client, ownsSocket: true);
        client.NoDelay = true;
        await far.ConnectAsync(_server);
        await Task.WhenAny(OverhearAsync(near, far.GetStream()), far.GetStream().CopyToAsync(near));
    }

    private async Task OverhearAsync(Stream from, Stream to)
    {
        var heard = new StringBuilder();
        lock (_heard)
        {
            _heard.Add(heard);
        }

        byte[] buffer = new byte[32 * 1024];
        for (int count; (count = await from.ReadAsync(buffer)) > 0; )
        {
            lock (_heard)
            {
                heard.Append(Encoding.Latin1.GetString(buffer, 0, count));
            }

            await to.WriteAsync(buffer.AsMemory(0, count));
        }
    }
}
