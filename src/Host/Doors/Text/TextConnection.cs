using System.IO.Pipelines;
using System.Net;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Fairdice.Protocol.Framing;

namespace Fairdice.Host.Doors.Text;

/// <summary>
/// One text connection's life: it greets, cuts the input into lines, and ends in good order whatever the cause.
/// </summary>
internal sealed class TextConnection
{
    // Then other connections get the thread.
    private const int LinesAtOnce = 16;

    private readonly TextDoor _door;
    private readonly PipeReader _input;
    private readonly TextPeer _peer;
    private readonly TextCommands _commands;
    private readonly LineFramer _framer;
    private readonly Pace _pace;
    private ITimer? _handshakeTimer;
    private ServerLine? _farewell;

    public TextConnection(TextDoor door, IDuplexPipe transport, IPAddress? address, Action abort)
    {
        _door = door;
        _input = transport.Input;
        _framer = new LineFramer(door.LongLineLimit) { FiltersTelnet = transport is not WebSocketLines };
        _pace = Services.Gate.NewPace();
        _peer = new TextPeer(Services, Services.NewOutbox(transport.Output, address, abort), address, Close);
        _commands = new TextCommands(door, _peer);
    }

    private DoorServices Services => _door.Services;

    private bool IsClosing => Volatile.Read(ref _farewell) is not null;

    public async Task RunAsync()
    {
        _handshakeTimer = Services.Time.CreateTimer(
            connection => ((TextConnection)connection!).CloseAsSilent(),
            this,
            Services.Gate.HandshakeTime,
            Timeout.InfiniteTimeSpan
        );
        _peer.Outbox.Write(_door.Greeting);
        _peer.Flush();
        using var stopping = Services.Lifetime.ApplicationStopping.UnsafeRegister(
            peer => ((TextPeer)peer!).Close(CloseReason.Stopping),
            _peer
        );
        try
        {
            await ReadLinesAsync();
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem)) { }
        catch (Exception bug)
        {
            Services.Log.ConnectionFaulted(bug);
            _peer.Close(CloseReason.Faulted);
        }

        await EndAsync();
    }

    private async Task ReadLinesAsync()
    {
        bool hasEnded = false;
        while (!hasEnded && !IsClosing)
        {
            var read = await _input.ReadAsync();
            var unread = read.Buffer;
            for (int handled = 1; !IsClosing && _framer.TryRead(ref unread, out var line); handled++)
            {
                await _pace.WaitAsync();
                await _commands.HandleAsync(line);
                if (handled % LinesAtOnce == 0)
                {
                    await Task.Yield();
                }
            }

            _input.AdvanceTo(read.Buffer.End);
            hasEnded = read.IsCompleted;
            AfterRead();
        }

        if (!IsClosing && _framer.EndLine() is { } unfinished)
        {
            await _commands.HandleUnfinishedAsync(unfinished);
        }
    }

    private void AfterRead()
    {
        if (_handshakeTimer is not null && _commands.IsPastHandshake)
        {
            _handshakeTimer.Dispose();
            _handshakeTimer = null;
        }

        if (_framer.TakeTimingMark())
        {
            _peer.Outbox.Write(LineFramer.TimingMarkReply.ToArray());
        }

        _peer.Flush();
    }

    private void CloseAsSilent()
    {
        if (_commands.IsPastHandshake)
        {
            return;
        }

        string awaited = Services.Gate.NeedsPassword ? "the password" : "a first line";
        double seconds = Services.Gate.HandshakeTime.TotalSeconds;
        Close(new ServerLine.Error(Refusal.Limit($"{awaited} did not come within {seconds} seconds")));
    }

    private void Close(ServerLine farewell)
    {
        if (Interlocked.CompareExchange(ref _farewell, farewell, null) is null)
        {
            // The read loop may be waiting for input, or for a reader that will never come back.
            _peer.Outbox.ReleaseWaiters();
            _ = Task.Run(_input.CancelPendingRead);
        }
    }

    // A client that has only shut its sending side, as `printf ... | nc` does, still gets every answer.
    private async Task EndAsync()
    {
        _handshakeTimer?.Dispose();
        await Services.Tables.SettleAsync();
        await _commands.CloseHandlersAsync();
        await Services.Sessions.LeaveAsync(_peer.Caller);
        if (Interlocked.Exchange(ref _farewell, ServerLine.Plain.Bye) is { } farewell)
        {
            _peer.Send(farewell);
        }

        await _peer.Outbox.CloseAsync(Services.Time, DoorServices.CloseGrace);
    }
}
