using System.Threading.Channels;
using Fairdice.ClientLib.Links;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

namespace Fairdice.ClientLib.Session;

/// <summary>
/// One link while it lives. What is sent on a dead wire is dropped, so nothing reaches a new connection ahead of its
/// replay.
/// </summary>
internal sealed class Wire : IDisposable
{
    public static readonly TimeSpan PingEvery = TimeSpan.FromSeconds(15);

    private const int SilentPingsAllowed = 2;
    private const string NoticeStart = "# [operator] ";

    private readonly ILink _link;
    private readonly Channel<string> _outgoing = Channel.CreateUnbounded<string>(new() { SingleReader = true });
    private readonly Queue<Action> _awaitingPong = new();
    private readonly CancellationTokenSource _dead = new();
    private readonly ITimer _pinger;
    private int _silentPings;

    public Wire(ILink link, TimeProvider time)
    {
        _link = link;
        _pinger = time.CreateTimer(_ => Ping(), null, PingEvery, PingEvery);
        _ = WriteAllAsync();
    }

    /// <summary>Hears what the operator says to everyone.</summary>
    public Action<string>? OnNotice { get; init; }

    public bool IsDead => _dead.IsCancellationRequested;

    public void Send(string line)
    {
        if (!IsDead && !_link.TryHandOver(line))
        {
            _outgoing.Writer.TryWrite(line);
        }
    }

    /// <summary>Calls back once the server has answered everything sent so far.</summary>
    public void Barrier(Action reached)
    {
        lock (_awaitingPong)
        {
            _awaitingPong.Enqueue(reached);
            Send("ping");
        }
    }

    /// <summary>The next line that matters to a program, or null once the wire is dead.</summary>
    public async ValueTask<ServerLine?> ReadAsync()
    {
        try
        {
            while (await _link.ReadAsync(_dead.Token).ConfigureAwait(false) is { } text)
            {
                Volatile.Write(ref _silentPings, 0);
                var line = ServerLineParser.Parse(text);
                if (line == ServerLine.Plain.Pong && TakePongWaiter() is { } waiter)
                {
                    waiter();
                }
                else if (line is not ServerLine.Comment)
                {
                    return line;
                }
                else if (text.StartsWith(NoticeStart, StringComparison.Ordinal))
                {
                    OnNotice?.Invoke(WireText.Clean(text[NoticeStart.Length..]));
                }
            }
        }
        catch (Exception problem) when (IsLinkFailure(problem)) { }

        return null;
    }

    public static bool IsLinkFailure(Exception problem) =>
        problem
            is IOException
                or System.Net.Sockets.SocketException
                or System.Net.WebSockets.WebSocketException
                or OperationCanceledException
                or ObjectDisposedException
                or System.Security.Authentication.AuthenticationException;

    public void Dispose()
    {
        if (_outgoing.Writer.TryComplete())
        {
            _pinger.Dispose();
            _dead.Cancel();
            _link.Dispose();
        }
    }

    private Action? TakePongWaiter()
    {
        lock (_awaitingPong)
        {
            return _awaitingPong.TryDequeue(out var waiter) ? waiter : null;
        }
    }

    private void Ping()
    {
        if (Interlocked.Increment(ref _silentPings) > SilentPingsAllowed)
        {
            Dispose();
        }
        else
        {
            Barrier(() => { });
        }
    }

    private async Task WriteAllAsync()
    {
        var lines = new List<string>();
        try
        {
            while (await _outgoing.Reader.WaitToReadAsync(_dead.Token).ConfigureAwait(false))
            {
                while (_outgoing.Reader.TryRead(out string? line))
                {
                    lines.Add(line);
                }

                await _link.WriteAsync(lines, _dead.Token).ConfigureAwait(false);
                lines.Clear();
            }
        }
        catch (Exception problem) when (IsLinkFailure(problem))
        {
            Dispose();
        }
    }
}
