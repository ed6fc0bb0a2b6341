using System.Buffers;
using System.Net.Sockets;
using Fairdice.Protocol;
using Fairdice.Protocol.Framing;

namespace Fairdice.Host.Cli.Guard;

/// <summary>One connection to the guard: it greets, cuts the input into lines, and ends in good order.</summary>
internal sealed class GuardConnection
{
    private static readonly TimeSpan CloseGrace = TimeSpan.FromSeconds(5);

    private readonly TaskCompletionSource<ServerLine?> _farewell = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly LineFramer _framer = new();
    private readonly NetworkStream _stream;
    private readonly LineWriter _output;
    private readonly Sessions _sessions;
    private readonly Records _records;

    public GuardConnection(NetworkStream stream, Sessions sessions, Records records)
    {
        stream.Socket.NoDelay = true;
        _stream = stream;
        _output = new LineWriter(_stream, () => Close(null));
        _sessions = sessions;
        _records = records;
    }

    public async Task RunAsync(CancellationToken stopping)
    {
        using var onStop = stopping.Register(() => Close(new ServerLine.Plain("bye", "stopping")));
        using var closing = new CancellationTokenSource();
        var writing = _output.RunAsync();
        _output.Write(new ServerLine.Hello(ServerLine.ProtocolVersion, _sessions.ServerKey));
        _output.Comment("This is your guard, which checks the server for you. Type `help` to begin.");
        await using (var commands = new GuardCommands(_sessions, _records, _output, Close))
        {
            var reading = ReadAsync(commands, closing.Token);
            await _farewell.Task;
            await closing.CancelAsync();
            await reading;
        }

        if (await _farewell.Task is { } farewell)
        {
            _output.Write(farewell);
        }

        await EndAsync(writing);
    }

    public Task RefuseAsync(Refusal refusal)
    {
        _output.Refuse(game: null, refusal);
        return EndAsync(_output.RunAsync());
    }

    // A web page can send a request to loopback, and its body would be taken for this player's commands.
    private static bool IsHttp(string? line) =>
        line?.Split(' ') is [_, ['/', ..], var version] && version.StartsWith("HTTP/", StringComparison.Ordinal);

    private void Close(ServerLine? farewell) => _farewell.TrySetResult(farewell);

    private async Task ReadAsync(GuardCommands commands, CancellationToken closing)
    {
        try
        {
            byte[] buffer = new byte[WireText.MaxLineBytes];
            while (!_farewell.Task.IsCompleted && await _stream.ReadAsync(buffer, closing) is > 0 and var count)
            {
                await TakeAsync(new ReadOnlySequence<byte>(buffer, 0, count), commands, closing);
            }

            // A client that has only shut its sending side, as `printf ... | nc` does, still gets every answer.
            await commands.SettleAsync(closing);
            if (_framer.EndLine() is not null)
            {
                _output.Refuse(game: null, Refusal.Syntax("the last line has no line end, so it was not taken"));
            }
        }
        catch (Exception problem) when (problem is IOException or OperationCanceledException) { }
        finally
        {
            Close(null);
        }
    }

    private async Task TakeAsync(ReadOnlySequence<byte> unread, GuardCommands commands, CancellationToken closing)
    {
        while (!_farewell.Task.IsCompleted && _framer.TryRead(ref unread, out var line))
        {
            bool isUnreadableOpening = !line.Ok && !commands.HasBegun;
            if (isUnreadableOpening || IsHttp(line.Value))
            {
                Close(
                    new ServerLine.Error(line.Refusal ?? Refusal.Syntax("the guard speaks the text protocol, not HTTP"))
                );
                return;
            }

            await commands.HandleAsync(line, closing);
        }

        if (_framer.TakeTimingMark())
        {
            _output.Write(LineFramer.TimingMarkReply.ToArray());
        }
    }

    // Closing with input unread would reset the connection, and the client could lose the last lines.
    private async Task EndAsync(Task writing)
    {
        using var grace = new CancellationTokenSource(CloseGrace);
        _output.Close();
        try
        {
            await writing.WaitAsync(grace.Token);
            _stream.Socket.Shutdown(SocketShutdown.Send);
            await _stream.CopyToAsync(Stream.Null, grace.Token);
        }
        catch (Exception problem) when (problem is IOException or SocketException or OperationCanceledException) { }

        await _stream.DisposeAsync();
    }
}
