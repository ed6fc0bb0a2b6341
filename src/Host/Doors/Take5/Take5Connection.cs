using System.Buffers;
using System.IO.Pipelines;
using System.Threading.Channels;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5.Json;
using Microsoft.AspNetCore.Connections;

namespace Fairdice.Host.Doors.Take5;

/// <summary>
/// One JSON connection's life. A single loop takes both the client's messages and the table's lines, so nothing behind
/// it needs a lock.
/// </summary>
internal sealed class Take5Connection : IClient
{
    private readonly DoorServices _services;
    private readonly PipeReader _input;
    private readonly Outbox _outbox;
    private readonly Pace _pace;
    private readonly JsonFramer _framer = new();
    private readonly JsonPlayer _player;

    // It holds no more than one table says between two turns of the loop, which never waits for the client to read.
    private readonly Channel<TableOutput> _news = Channel.CreateUnbounded<TableOutput>();
    private Refusal? _farewell;
    private volatile bool _isPastHandshakeTime;

    public Take5Connection(Take5Door door, ConnectionContext connection)
    {
        _services = door.Services;
        _input = connection.Transport.Input;
        _pace = _services.Gate.NewPace();
        _outbox = _services.NewOutbox(
            connection.Transport.Output,
            DoorServices.AddressOf(connection),
            connection.Abort
        );
        _player = new JsonPlayer(
            door,
            _outbox,
            new Registrar(door.Services, this, DoorServices.AddressOf(connection), _news.Reader)
        );
    }

    private bool IsEnding => Volatile.Read(ref _farewell) is not null || _player.IsDone;

    public void Receive(TableOutput output) => _news.Writer.TryWrite(output);

    public void Flush()
    {
        // The loop wakes at the first line, and flushes once it has taken them all.
    }

    public void Close(CloseReason reason) => Close(DoorErrors.Of(reason));

    public async Task RunAsync()
    {
        using var ended = new CancellationTokenSource();
        using var stopping = _services.Lifetime.ApplicationStopping.UnsafeRegister(
            _ => Close(CloseReason.Stopping),
            null
        );
        using var handshake = _services.Time.CreateTimer(
            _ => EndHandshakeTime(),
            null,
            _services.Gate.HandshakeTime,
            Timeout.InfiniteTimeSpan
        );
        try
        {
            await ServeAsync(ended.Token);
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem)) { }
        catch (Exception bug)
        {
            _services.Log.ConnectionFaulted(bug);
            Close(CloseReason.Faulted);
        }

        await ended.CancelAsync();
        _news.Writer.TryComplete();
        await _player.LeaveAsync();
        if (Volatile.Read(ref _farewell) is { } farewell)
        {
            _outbox.Write(JsonMessages.Error(farewell));
        }

        await _outbox.CloseAsync(_services.Time, DoorServices.CloseGrace);
    }

    private async Task ServeAsync(CancellationToken ended)
    {
        var reading = _input.ReadAsync(ended).AsTask();
        var listening = Task.FromResult(true);
        while (!IsEnding)
        {
            if (listening.IsCompleted)
            {
                listening = _news.Reader.WaitToReadAsync(CancellationToken.None).AsTask();
            }

            await (
                _player.Seating is { } seating
                    ? Task.WhenAny(reading, listening, seating)
                    : Task.WhenAny(reading, (Task)listening)
            );
            await TakeNewsAsync();
            if (reading.IsCompleted)
            {
                var read = await reading;
                await TakeInputAsync(read.Buffer, read.IsCompleted);
                _input.AdvanceTo(read.Buffer.End);
                if (read.IsCompleted)
                {
                    return;
                }

                reading = _input.ReadAsync(ended).AsTask();
            }
        }
    }

    private async Task TakeInputAsync(ReadOnlySequence<byte> unread, bool isLast)
    {
        while (!IsEnding && _framer.TryRead(ref unread, out var message))
        {
            await _pace.WaitAsync();
            await _player.TakeAsync(message.Ok ? JsonRequestParser.Parse(message.Value) : message.Refusal);

            // Each message is answered before the next is read, so a client may send ahead, or send and then
            // half-close.
            await _services.Tables.SettleAsync();
            await TakeNewsAsync();
        }

        if (isLast && !IsEnding && _framer.Unfinished is { } unfinished)
        {
            Close(unfinished);
        }
    }

    private async Task TakeNewsAsync()
    {
        while (!_player.IsDone && _news.Reader.TryRead(out var output))
        {
            await _player.TakeAsync(output);
        }

        await _player.TakeSeatingAsync();
        _outbox.Flush();
        CloseIfUnregistered();
    }

    private void EndHandshakeTime()
    {
        _isPastHandshakeTime = true;
        CloseIfUnregistered();
    }

    // A client that a table turns away later is unregistered again, and must not stay for ever either.
    private void CloseIfUnregistered()
    {
        if (_isPastHandshakeTime && !_player.HasRegistered)
        {
            double seconds = _services.Gate.HandshakeTime.TotalSeconds;
            Close(Refusal.Limit($"no register_request was taken within {seconds} seconds"));
        }
    }

    private void Close(Refusal farewell)
    {
        Interlocked.CompareExchange(ref _farewell, farewell, null);
        _news.Writer.TryComplete();
    }
}
