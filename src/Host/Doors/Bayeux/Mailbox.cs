using Fairdice.Host.Doors.Transport.WebSockets;
using Fairdice.Host.Operations.Budget;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>
/// How one client's messages reach it: straight down its WebSocket, or queued for its poll. It also holds that client's
/// <c>/meta/connect</c>.
/// </summary>
internal sealed class Mailbox(int limitBytes, Holding holding, TimeProvider time)
{
    public static readonly TimeSpan LongestHold = TimeSpan.FromSeconds(30);
    public static readonly TimeSpan LongestAbsence = TimeSpan.FromSeconds(60);

    private readonly Lock _lock = new();
    private List<Publication>? _queue;
    private long _queuedBytes;
    private WebSocketLink? _socket;
    private bool _polls;
    private bool _isClosed;
    private TaskCompletionSource<bool>? _hold;
    private DateTimeOffset _holdEnds;
    private DateTimeOffset _seenAt = time.GetUtcNow();

    /// <summary>
    /// Notes a message from the client. Deliveries follow its latest connect or, until there is one, its socket.
    /// </summary>
    public void Heard(WebSocketLink? socket, bool isConnect)
    {
        lock (_lock)
        {
            _seenAt = time.GetUtcNow();
            bool setsRoute = isConnect || (socket is not null && !_polls);
            if (!setsRoute)
            {
                return;
            }

            _socket = socket;
            _polls = socket is null;
            if (socket is not null && _queue is not null)
            {
                long heldBytes = _queuedBytes;
                socket.SendPaced(Take().Select(publication => publication.Frame), heldBytes);
            }
        }
    }

    /// <summary>
    /// Completes when a connect's reply is due. False means that a newer connect has taken over, and with it the queue.
    /// </summary>
    public Task<bool> HoldAsync(TimeSpan longest)
    {
        lock (_lock)
        {
            Release(isLatest: false);
            if (longest <= TimeSpan.Zero || _queue is not null || _isClosed)
            {
                return Task.FromResult(true);
            }

            _holdEnds = time.GetUtcNow() + longest;
            _hold = new(TaskCreationOptions.RunContinuationsAsynchronously);
            return _hold.Task;
        }
    }

    /// <summary>False if the client has let too much pile up. One message alone may pass the limit.</summary>
    public bool Put(Publication publication)
    {
        lock (_lock)
        {
            if (_socket is not null || _isClosed)
            {
                _socket?.Send(publication.Frame);
                return true;
            }

            _queuedBytes += publication.Json.Length;
            bool isOverLimit = _queuedBytes > limitBytes && _queue is not null;
            if (isOverLimit || holding.TryResize(_queuedBytes) is not null)
            {
                return false;
            }

            _queue ??= [];
            _queue.Add(publication);
            Release(isLatest: true);
            return true;
        }
    }

    public void Flush() => _socket?.Flush();

    public List<Publication> Take()
    {
        lock (_lock)
        {
            var taken = _queue ?? [];
            _queue = null;
            _queuedBytes = 0;
            holding.Resize(0);
            return taken;
        }
    }

    public void SocketEnded(WebSocketLink socket)
    {
        lock (_lock)
        {
            if (_socket == socket)
            {
                _socket = null;
                _seenAt = time.GetUtcNow();
                Release(isLatest: false);
            }
        }
    }

    /// <summary>Ends a hold whose time is up, and says whether the client is still there.</summary>
    public bool Tick(DateTimeOffset now)
    {
        lock (_lock)
        {
            if (now >= _holdEnds)
            {
                Release(isLatest: true);
            }

            return _hold is not null || _socket is not null || now - _seenAt < LongestAbsence;
        }
    }

    public void Close()
    {
        lock (_lock)
        {
            _isClosed = true;
            Take();
            Release(isLatest: true);
        }
    }

    private void Release(bool isLatest)
    {
        if (_hold is { } hold)
        {
            _hold = null;
            _seenAt = time.GetUtcNow();
            hold.SetResult(isLatest);
        }
    }
}
