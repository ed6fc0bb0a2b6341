using System.Buffers;
using System.Net.WebSockets;
using System.Runtime.CompilerServices;
using Fairdice.Host.Operations.Budget;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;

namespace Fairdice.Host.Doors.Transport.WebSockets;

/// <summary>
/// A WebSocket that writes as every door does: any thread may send, none waits, and a frame for many readers is built
/// once. The framework's WebSocket does all of the reading. What is sent before <see cref="AcceptAsync"/> follows the
/// handshake.
/// </summary>
/// <param name="watch">Keeps its time.</param>
/// <param name="dropsSilent">Whether a peer that answers no ping is cut off.</param>
internal sealed class WebSocketLink(LinkWatch watch, bool dropsSilent)
{
    // nginx cuts a link that is quiet for 60 s, and some load balancers one that is quiet for 30.
    public static readonly TimeSpan PingEvery = TimeSpan.FromSeconds(25);
    public static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(75);

    private const int FirstBufferBytes = 4096;
    private const int TryAgainLater = 1013;

    private static readonly ValueWebSocketReceiveResult Ended = new(0, WebSocketMessageType.Close, endOfMessage: true);

    private readonly Lock _lock = new();
    private ConnectionContext? _connection;
    private List<IEnumerable<byte[]>>? _held;
    private volatile Outbox? _outbox;
    private WebSocket? _socket;
    private volatile bool _isClosing;
    private Utf8Ending _textEnding;
    private long _heardAt;
    private long _pingedOrClosedAt;

    private TimeProvider Time => watch.Services.Time;

    /// <summary>
    /// Answers the handshake. <paramref name="converse"/> runs after the request has ended, and the link closes when it
    /// returns.
    /// </summary>
    public Task AcceptAsync(HttpContext context, Func<Task> converse) =>
        Upgrade.AcceptAsync(context, connection => RunAsync(connection, converse));

    /// <summary>Queues one of <see cref="Frames"/>.</summary>
    public void Send(byte[] frame)
    {
        if (_outbox is not { } outbox)
        {
            SendPaced([frame]);
        }
        else if (!_isClosing)
        {
            outbox.Write(frame);
        }
    }

    /// <summary>Queues frames that are made only as the peer takes them.</summary>
    public void SendPaced(IEnumerable<byte[]> frames, long heldBytes = 0)
    {
        lock (_lock)
        {
            if (!_isClosing)
            {
                Queue(frames, heldBytes);
            }
        }
    }

    /// <summary>Sends a frame at once. Nothing follows a Close.</summary>
    public void SendControl(byte[] frame)
    {
        lock (_lock)
        {
            if (_isClosing)
            {
                return;
            }

            if (Frames.IsClose(frame))
            {
                _pingedOrClosedAt = Time.GetTimestamp();
                _isClosing = true;
            }

            Queue([frame]);
        }

        Flush();
    }

    public void Flush() => _outbox?.Flush();

    public Task DrainedAsync() => _outbox!.DrainedAsync();

    public void Close(int code, string reason) => SendControl(Frames.Close(code, reason));

    public void Abort() => _connection!.Abort();

    /// <summary>
    /// Reads more of a message, or gives a Close however the link ended. An empty buffer waits without holding memory.
    /// </summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<ValueWebSocketReceiveResult> ReadAsync(Memory<byte> buffer)
    {
        try
        {
            if (_socket!.State != WebSocketState.Open)
            {
                return Ended;
            }

            var read = await _socket.ReceiveAsync(buffer, default);
            if (read.MessageType == WebSocketMessageType.Text)
            {
                _textEnding = _textEnding.After(buffer.Span[..read.Count]);
            }

            // The framework checks all of UTF-8 but this: a message whose last frame is empty.
            if (read.EndOfMessage && _textEnding.IsMidCharacter)
            {
                _textEnding = default;
                Close((int)WebSocketCloseStatus.InvalidPayloadData, "");
                return Ended;
            }

            return read;
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem))
        {
            return Ended;
        }
    }

    /// <summary>
    /// The next whole message, or null when there will be no more. One that is too large closes the link.
    /// </summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    public async ValueTask<byte[]?> ReceiveAsync(int mostBytes)
    {
        var read = _isClosing ? Ended : await ReadAsync(Memory<byte>.Empty);
        byte[] buffer = ArrayPool<byte>.Shared.Rent(FirstBufferBytes);
        int length = 0;
        Holding? holding = null;
        while (!read.EndOfMessage && length <= mostBytes)
        {
            if (length == buffer.Length)
            {
                holding ??= watch.Services.Budget.NewHolding(DoorServices.AddressOf(_connection!));
                if (holding.TryResize(length * 2) is not null)
                {
                    Close(TryAgainLater, "The message is larger than your share of the server's memory");
                    break;
                }

                buffer = PooledBytes.Grow(buffer, length, length * 2);
            }

            read = await ReadAsync(buffer.AsMemory(length));
            length += read.Count;
        }

        if (length > mostBytes)
        {
            Close((int)WebSocketCloseStatus.MessageTooBig, $"A message may hold at most {mostBytes} bytes");
        }

        bool hasEnded = _isClosing || read.MessageType == WebSocketMessageType.Close;
        byte[]? message = hasEnded ? null : buffer[..length];
        ArrayPool<byte>.Shared.Return(buffer);
        holding?.Dispose();
        return message;
    }

    /// <summary>Says goodbye, if nobody has yet.</summary>
    public void Close()
    {
        if (watch.Services.Lifetime.ApplicationStopping.IsCancellationRequested)
        {
            Close((int)WebSocketCloseStatus.EndpointUnavailable, "The server is stopping");
            return;
        }

        var theirs = _socket!.CloseStatus;
        bool gaveNone = theirs is null or WebSocketCloseStatus.Empty;
        Close((int)(gaveNone ? WebSocketCloseStatus.NormalClosure : theirs!), "");
    }

    /// <summary>Ends the input, so that the door winds up and says goodbye.</summary>
    public void StopReading() => _connection!.Transport.Input.CancelPendingRead();

    public void NoteHeard() => Volatile.Write(ref _heardAt, Time.GetTimestamp());

    public bool IsDue(long now) => IsOverdue(now) || Time.GetElapsedTime(_pingedOrClosedAt, now) >= PingEvery;

    public void Attend(long now)
    {
        if (IsOverdue(now))
        {
            Abort();
        }
        else if (!_isClosing)
        {
            _pingedOrClosedAt = now;
            SendControl(Frames.Ping);
        }
    }

    private async Task RunAsync(ConnectionContext connection, Func<Task> converse)
    {
        using var socket = WebSocket.CreateFromStream(
            new LinkStream(connection.Transport.Input, this),
            new WebSocketCreationOptions { IsServer = true, KeepAliveInterval = TimeSpan.Zero }
        );
        _connection = connection;
        _socket = socket;
        _heardAt = Time.GetTimestamp();
        _pingedOrClosedAt = _heardAt;
        watch.Add(this);
        var outbox = watch.Services.NewOutbox(connection.Transport.Output, DoorServices.AddressOf(connection), Abort);
        lock (_lock)
        {
            _held?.ForEach(frames => outbox.WritePaced(frames));
            _held = null;
            _outbox = outbox;
        }

        outbox.Flush();
        try
        {
            await converse();
            await EndAsync();
        }
        finally
        {
            watch.Remove(this);
        }
    }

    /// <summary>
    /// Closes, and waits for the peer's own Close: hanging up on unread input could lose it what it was last sent.
    /// </summary>
    private async Task EndAsync()
    {
        Close();
        byte[] ignored = ArrayPool<byte>.Shared.Rent(FirstBufferBytes);
        while ((await ReadAsync(ignored)).MessageType != WebSocketMessageType.Close) { }

        ArrayPool<byte>.Shared.Return(ignored);
        await _outbox!.CloseAsync(Time, DoorServices.CloseGrace);
    }

    private bool IsOverdue(long now) =>
        _isClosing
            ? Time.GetElapsedTime(_pingedOrClosedAt, now) >= DoorServices.CloseGrace
            : dropsSilent && Time.GetElapsedTime(Volatile.Read(ref _heardAt), now) >= LongestSilence;

    private void Queue(IEnumerable<byte[]> frames, long heldBytes = 0)
    {
        if (_outbox is { } outbox)
        {
            outbox.WritePaced(frames, heldBytes: heldBytes);
        }
        else
        {
            _held ??= [];
            _held.Add(frames);
        }
    }
}
