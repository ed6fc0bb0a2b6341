using System.Net;
using System.Net.Sockets;

namespace Fairdice.Host.Tests.Support;

/// <summary>Passes connections on to a server, and closes each one after a random number of bytes, in either direction.</summary>
internal sealed class FlakyProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly IPEndPoint _server;
    private readonly Random _random;
    private readonly int _meanBytes;
    private int _cuts;

    public FlakyProxy(IPEndPoint server, int meanBytes, int seed)
    {
        (_server, _meanBytes, _random) = (server, meanBytes, new Random(seed));
        _listener.Start();
        _ = AcceptAsync();
    }

    public string Address => _listener.LocalEndpoint.ToString()!;

    public int Cuts => _cuts;

    public void Dispose() => _listener.Dispose();

    private async Task AcceptAsync()
    {
        while (await _listener.AcceptSocketAsync() is var client)
        {
            // Only what the client sends is counted, so that a long replay can always get through.
            _ = CarryAsync(client, budget: _random.Next(2 * _meanBytes));
        }
    }

    private async Task CarryAsync(Socket client, int budget)
    {
        using var near = client;
        using var far = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        near.NoDelay = true;
        await far.ConnectAsync(_server);
        await Task.WhenAny(CopyAsync(near, far, budget), CopyAsync(far, near, long.MaxValue));
    }

    private async Task CopyAsync(Socket from, Socket to, long budget)
    {
        byte[] buffer = new byte[32 * 1024];
        for (int count; (count = await from.ReceiveAsync(buffer)) > 0; budget -= count)
        {
            await to.SendAsync(buffer.AsMemory(0, (int)Math.Min(count, budget)));
            if (count >= budget)
            {
                Interlocked.Increment(ref _cuts);
                return;
            }
        }
    }
}
