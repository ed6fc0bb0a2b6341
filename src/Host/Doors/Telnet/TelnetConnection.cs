using System.Buffers;
using System.IO.Pipelines;
using System.Net;
using Fairdice.Host.Doors.Telnet.Commands;
using Fairdice.Host.Doors.Telnet.Visiting;
using Fairdice.Host.Doors.Telnet.Wire;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Fairdice.Protocol.Framing;

namespace Fairdice.Host.Doors.Telnet;

/// <summary>
/// One person's connection. What they type and what their table says take turns, so nothing behind this needs a lock.
/// </summary>
internal sealed class TelnetConnection : IDisposable
{
    // A person reads the greeting before typing, and gets longer than a program does.
    private static readonly TimeSpan TimeForFirstLine = TimeSpan.FromMinutes(5);

    private readonly SemaphoreSlim _turn = new(1);
    private readonly LineEditor _editor = new();
    private readonly DoorServices _services;
    private readonly PipeReader _input;
    private readonly Outbox _outbox;
    private readonly Negotiation _telnet;
    private readonly Display _display;
    private readonly Mailbox _mailbox;
    private readonly Visitor _visitor;
    private readonly Prompter _prompter;
    private readonly Conversation _conversation;
    private readonly Pace _pace;
    private readonly ITimer _alarm;
    private readonly ITimer _handshake;
    private TelnetFilter _filter;
    private string? _whyClosing;

    public TelnetConnection(
        DoorServices services,
        IDuplexPipe transport,
        IPAddress? address,
        Action abort,
        Func<Visitor, Conversation> converse
    )
    {
        _services = services;
        _input = transport.Input;
        _outbox = services.NewOutbox(transport.Output, address, abort);
        _telnet = new Negotiation(_outbox.Write);
        _display = new Display(_outbox, _telnet, _editor);
        _telnet.Identified += hasColour => _display.Screen = _display.Screen with { HasColour = hasColour };
        _telnet.Resized += columns => _display.Screen = _display.Screen with { Columns = columns };
        _mailbox = new Mailbox(reason => Close(Farewell.For(reason)));
        _visitor = new Visitor(services, _display, _mailbox, new Caller(_mailbox, address));
        _prompter = new Prompter(_visitor);
        _conversation = converse(_visitor);
        _pace = services.Gate.NewPace();
        _alarm = After(Timeout.InfiniteTimeSpan, _mailbox.Flush);
        _handshake = After(services.Gate.NeedsPassword ? services.Gate.HandshakeTime : TimeForFirstLine, () =>
            Close("Nothing has come from you for too long.")
        );
    }

    private bool IsClosing => Volatile.Read(ref _whyClosing) is not null || _conversation.IsOver;

    public async Task RunAsync()
    {
        using var stopping = _services.Lifetime.ApplicationStopping.Register(() =>
            _mailbox.Close(CloseReason.Stopping)
        );
        _telnet.Begin();
        _outbox.Write([(byte)'\r', .. "  \r"u8]);
        _conversation.Greet();
        EndTurn();

        var listening = GuardAsync(ListenAsync);
        await GuardAsync(ReadAsync);
        _mailbox.Shut();
        await listening;

        // A client that has only shut its sending side, as `printf ... | nc` does, still gets every answer.
        await GuardAsync(_visitor.CatchUpAsync);
        await GuardAsync(() => _conversation.EndAsync(_whyClosing));
        await _services.Sessions.LeaveAsync(_visitor.Caller);
        await _outbox.CloseAsync(_services.Time, DoorServices.CloseGrace);
    }

    public void Dispose()
    {
        _alarm.Dispose();
        _handshake.Dispose();
        _turn.Dispose();
    }

    private ITimer After(TimeSpan wait, Action act) =>
        _services.Time.CreateTimer(_ => act(), null, wait, Timeout.InfiniteTimeSpan);

    private void Close(string why)
    {
        if (Interlocked.CompareExchange(ref _whyClosing, why, null) is null)
        {
            _ = Task.Run(_input.CancelPendingRead);
        }
    }

    private async Task GuardAsync(Func<Task> work)
    {
        try
        {
            await work();
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem)) { }
        catch (Exception bug)
        {
            _services.Log.ConnectionFaulted(bug);
            _mailbox.Close(CloseReason.Faulted);
        }
    }

    private async Task ListenAsync()
    {
        await foreach (bool _ in _mailbox.Arrivals())
        {
            await InTurnAsync(() => Task.CompletedTask);
        }
    }

    private async Task ReadAsync()
    {
        bool hasEnded = false;
        while (!hasEnded && !IsClosing)
        {
            var read = await _input.ReadAsync();
            byte[] bytes = read.Buffer.ToArray();
            _input.AdvanceTo(read.Buffer.End);
            hasEnded = read.IsCompleted;

            // Input arrives on a thread that other sockets share.
            await Task.Yield();
            await InTurnAsync(() => TakeAsync(bytes));
        }
    }

    private async Task InTurnAsync(Func<Task> work)
    {
        await _turn.WaitAsync();
        try
        {
            await _visitor.ReadMailAsync();
            await work();
            EndTurn();
        }
        finally
        {
            _turn.Release();
        }
    }

    private void EndTurn()
    {
        if (!IsClosing)
        {
            Prompt();
        }

        _outbox.Flush();
    }

    private void Prompt()
    {
        _display.IsHushed = !_conversation.HasAccess;
        if (_display.IsHushed)
        {
            _display.Prompt("Password: ");
        }
        else
        {
            _alarm.Change(_prompter.Prompt(), Timeout.InfiniteTimeSpan);
        }
    }

    private async Task TakeAsync(byte[] bytes)
    {
        foreach (byte next in bytes.TakeWhile(_ => !IsClosing))
        {
            if (_filter.Feed(next) is not { } token)
            {
                continue;
            }

            if (token.Typed is not { } key)
            {
                await ObeyAsync(token);
            }
            else if (_editor.Take(key) is { } line)
            {
                await AnswerAsync(line);

                // Drawing is slow, so other connections get the thread between the lines of a long paste.
                await Task.Yield();
            }
        }
    }

    private async Task ObeyAsync(TelnetToken token)
    {
        switch (token)
        {
            case { Command: TelnetCommand.Do, Value: LineFramer.TimingMark }:
                await _pace.WaitAsync();
                await _visitor.CatchUpAsync();
                Prompt();
                _outbox.Write(LineFramer.TimingMarkReply.ToArray());
                break;
            case { Command: TelnetCommand.AreYouThere }:
                _display.Say("Yes, the server is here.");
                break;
            case { Command: TelnetCommand.InterruptProcess }:
                _editor.Clear();
                break;
            default:
                _telnet.Take(token);
                break;
        }
    }

    private async Task AnswerAsync(Result<string> line)
    {
        _display.Entered(line.Value ?? "");
        _prompter.NoteTyping();
        if (line.Value is { Length: > 0 } typed && !_display.IsHushed)
        {
            _editor.Remember(typed);
        }

        await _pace.WaitAsync();
        await _visitor.Share.BeginInTurnAsync(() => _conversation.TakeAsync(line));
        if (_conversation.HasAccess)
        {
            _handshake.Dispose();
        }

        EndTurn();
    }
}
