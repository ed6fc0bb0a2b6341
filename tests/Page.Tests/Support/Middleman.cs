using System.Collections.Concurrent;

namespace Fairdice.Page.Tests.Support;

/// <summary>Stands between a page and its server, to make the server lie or the link fail.</summary>
internal sealed class Middleman
{
    private readonly Lock _lock = new();
    private IWebSocketRoute? _page;
    private IWebSocketRoute? _server;
    private Queue<string>? _held;
    private volatile bool _isCut;

    /// <summary>Changes each line on its way to the page.</summary>
    public Func<string, string> Rewrite { get; set; } = line => line;

    /// <summary>Every line that the page has sent.</summary>
    public ConcurrentQueue<string> Sent { get; } = new();

    public Task AttachAsync(IPage page) => page.RouteWebSocketAsync("**/ws", socket =>
        {
            if (_isCut)
            {
                _ = socket.CloseAsync();
                return;
            }

            var server = socket.ConnectToServer();
            (_page, _server) = (socket, server);
            server.OnMessage(frame => Deliver(socket, string.Join("\r\n", frame.Text!.Split("\r\n").Select(Rewrite))));
            socket.OnMessage(frame =>
            {
                Array.ForEach(frame.Text!.Split('\n'), Sent.Enqueue);
                server.Send(frame.Text!);
            });
        });

    /// <summary>Keeps the server's lines from the page until <see cref="Release"/>.</summary>
    public void Hold()
    {
        lock (_lock)
        {
            _held = new();
        }
    }

    public void Release()
    {
        lock (_lock)
        {
            _held!.ToList().ForEach(_page!.Send);
            _held = null;
        }
    }

    /// <summary>Drops the connection, and refuses new ones until <see cref="Mend"/>.</summary>
    public Task CutAsync()
    {
        _isCut = true;
        return Task.WhenAll(_server!.CloseAsync(), _page!.CloseAsync());
    }

    public void Mend() => _isCut = false;

    private void Deliver(IWebSocketRoute socket, string frame)
    {
        lock (_lock)
        {
            if (_held is null)
            {
                socket.Send(frame);
            }
            else
            {
                _held.Enqueue(frame);
            }
        }
    }
}
