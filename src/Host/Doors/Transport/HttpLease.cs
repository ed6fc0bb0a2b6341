using System.IO.Pipelines;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http.Features;

namespace Fairdice.Host.Doors.Transport;

/// <summary>
/// A connection as HTTP sees it, for as long as it speaks HTTP. Whatever Kestrel hangs on a connection it hangs on
/// this, so that a WebSocket, which takes the connection back, does not keep a request's 8 KiB for life.
/// </summary>
internal sealed class HttpLease : ConnectionContext, IConnectionHeartbeatFeature, IConnectionItemsFeature
{
    private readonly ConnectionContext _connection;
    private Heartbeat? _heartbeat;

    private HttpLease(ConnectionContext connection)
    {
        _connection = connection;
        Transport = connection.Transport;
        ConnectionId = connection.ConnectionId;
        ConnectionClosed = connection.ConnectionClosed;
        LocalEndPoint = connection.LocalEndPoint;
        RemoteEndPoint = connection.RemoteEndPoint;
        Features = new FeatureCollection(connection.Features);
        Features.Set(this);
        Features.Set<IConnectionHeartbeatFeature>(this);
        Features.Set<IConnectionItemsFeature>(this);
    }

    /// <summary>Gets the connection when the current request has ended, however it ends.</summary>
    public ConnectionDelegate? Successor { get; set; }

    public override IDuplexPipe Transport { get; set; }

    public override IFeatureCollection Features { get; }

    public override string ConnectionId { get; set; }

    public override IDictionary<object, object?> Items { get; set; } = new ConnectionItems();

    /// <summary>
    /// Lets <paramref name="http"/> serve the connection, and gives its successor, if a request named one.
    /// </summary>
    public static async Task<ConnectionDelegate?> RunAsync(ConnectionContext connection, ConnectionDelegate http)
    {
        var lease = new HttpLease(connection);
        await http(lease);
        lease._heartbeat?.Stop();
        return lease.Successor;
    }

    /// <summary>Keeps what a request held for as long as the WebSocket that it opened, if it opened one.</summary>
    public void DisposeAfterSuccessor(IDisposable held)
    {
        if (Successor is not { } successor)
        {
            held.Dispose();
            return;
        }

        Successor = async connection =>
        {
            using (held)
            {
                await successor(connection);
            }
        };
    }

    public override void Abort(ConnectionAbortedException abortReason) => _connection.Abort(abortReason);

    public void OnHeartbeat(Action<object> action, object state)
    {
        _heartbeat = new Heartbeat(() => action(state));
        var heartbeats = _connection.Features.GetRequiredFeature<IConnectionHeartbeatFeature>();
        heartbeats.OnHeartbeat(heartbeat => ((Heartbeat)heartbeat).Beat(), _heartbeat);
    }

    // Kestrel has no way to take a heartbeat back.
    private sealed class Heartbeat(Action beat)
    {
        private volatile Action? _beat = beat;

        public void Beat() => _beat?.Invoke();

        public void Stop() => _beat = null;
    }
}
