using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5.Json;

namespace Fairdice.Host.Doors.Take5;

/// <summary>Sees one JSON client from its <c>register_request</c> to the end of its game.</summary>
internal sealed class JsonPlayer(Take5Door door, Outbox outbox, Registrar registrar)
{
    private volatile JsonRequest.Register? _request;
    private ServerLine.Welcome? _session;

    // Null until a table has given the seat.
    private JsonSeat? _seat;

    /// <summary>Safe to read from a timer's thread.</summary>
    public bool HasRegistered => _request is not null;

    public bool IsDone { get; private set; }

    /// <summary>
    /// The search for a seat, while it waits for a host. <see cref="TakeSeatingAsync"/> takes its outcome.
    /// </summary>
    public Task<Refusal?>? Seating { get; private set; }

    public async Task TakeAsync(Result<JsonRequest> message)
    {
        var refusal = (message.Value, HasRegistered) switch
        {
            (null, _) => message.Refusal,
            (JsonRequest.Register request, false) => await RegisterAsync(request),
            (JsonRequest.Register, true) => Refusal.OutOfOrder("this connection has registered already"),
            (_, false) => Refusal.OutOfOrder("register_request comes first"),
            ({ } response, true) => await MoveAsync(response),
        };
        Refuse(refusal);
        IsDone |= registrar.HasGuessedTooOften;
    }

    public async Task TakeAsync(TableOutput output)
    {
        if (!HasRegistered)
        {
            return;
        }

        _seat ??= new JsonSeat(output.Game, _session);
        if (!Names.Same(output.Game, _seat.Game))
        {
            return;
        }

        if (output is TableOutput.Line line)
        {
            await HearAsync(_seat, line.Event);
        }
        else if (output is TableOutput.Backlog answer && answer.Events.Any(IsCommitment))
        {
            string why = $"your seat at {_seat.Game} owes a share for each deal, and this door carries none";
            await UnregisterAsync(Refusal.NotAllowed($"{why}; rejoin on the text door"));
        }
    }

    public async Task TakeSeatingAsync()
    {
        if (Seating is not { IsCompleted: true } seating)
        {
            return;
        }

        Seating = null;
        if (await seating is { } refusal)
        {
            await UnregisterAsync(refusal);
        }
    }

    /// <summary>
    /// A client that was never told its key cannot come back, so its seat is given up, and nobody waits for it.
    /// </summary>
    public Task LeaveAsync()
    {
        bool hasKey = _request?.Key is not null || (_session is not null && _seat is { HasStarted: true });
        return registrar.Seat.LeaveAsync(keepsSeat: hasKey || _seat is { IsOver: true });
    }

    private static bool IsCommitment(TableEvent line) => line is TableEvent.DigestOf { Digest: not null };

    private async Task HearAsync(JsonSeat seat, TableEvent line)
    {
        if (line is TableEvent.Refused refused)
        {
            Refuse(refused.Refusal);
        }
        else if (line is TableEvent.Closing && !seat.IsOver)
        {
            _seat = null;
            bool takesAnyTable = _request is { Game: null, Key: null } && !seat.HasStarted;
            await (
                takesAnyTable
                    ? SeekAsync(game: null)
                    : UnregisterAsync(Refusal.NotAllowed($"{seat.Game} has let you go"))
            );
        }
        else
        {
            Send(seat.Translate(line, isReplay: false));
            await FollowAsync(seat, line);
        }
    }

    private async Task<Refusal?> RegisterAsync(JsonRequest.Register request)
    {
        var welcome = await registrar.EnterAsync(request);
        if (!welcome.Ok)
        {
            return welcome.Refusal;
        }

        _request = request;
        _session = request.HasData ? welcome.Value : null;
        await (request.Key is null ? SeekAsync(request.Game) : RejoinAsync(request.Game));
        return null;
    }

    // The client's next message waits for the seat, but not for a host.
    private async Task SeekAsync(string? game)
    {
        var waitsForHost = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Seating = door.SeatAsync(registrar.Seat, game, () => waitsForHost.TrySetResult());
        await Task.WhenAny(Seating, waitsForHost.Task);
    }

    private async Task RejoinAsync(string? game)
    {
        var replay = await registrar.RejoinAsync(game);
        if (!replay.Ok)
        {
            await UnregisterAsync(replay.Refusal);
            return;
        }

        var seat = new JsonSeat(replay.Value.Game, _session);
        var lines = replay.Value.Events;
        _seat = seat;
        outbox.WritePaced([.. lines.Select(line => seat.Translate(line, isReplay: true)).OfType<byte[]>()]);
        Send(seat.OpenRequest);
        if (lines.LastOrDefault(line => line is TableEvent.Size or TableEvent.ReceiptId) is { } milestone)
        {
            await FollowAsync(seat, milestone);
        }
    }

    private async Task FollowAsync(JsonSeat seat, TableEvent line)
    {
        if (line is TableEvent.Size && _request!.Key is not null)
        {
            // The seat may have been taken on the text door, and only the table can say whether it committed.
            await SubmitAsync(seat, new TableCommand.DigestRequest(seat.Number, seat.Number));
        }
        else if (line is TableEvent.ReceiptId id)
        {
            if (_request!.WantsReceipt && await door.FindReceiptAsync(id.Value) is { } file)
            {
                Send(JsonMessages.Receipt(file));
            }

            IsDone = true;
        }
    }

    private async Task UnregisterAsync(Refusal why)
    {
        _request = null;
        _seat = null;
        Seating = null;
        await registrar.LeaveAsync();
        Refuse(why);
    }

    private async Task<Refusal?> MoveAsync(JsonRequest response)
    {
        if (_seat is not { HasStarted: true } seat)
        {
            return Refusal.OutOfOrder("the table is not full yet; wait for register_response");
        }

        var move = seat.Translate(response);
        if (move.Ok)
        {
            await SubmitAsync(seat, move.Value);
        }

        return move.Refusal;
    }

    private ValueTask SubmitAsync(JsonSeat seat, TableCommand command) =>
        door.Services.Tables.SubmitAsync(registrar.Caller, seat.Game, command);

    private void Refuse(Refusal? refusal)
    {
        if (refusal is not null)
        {
            Send(JsonMessages.Error(refusal));
            Send(_seat?.OpenRequest);
        }
    }

    private void Send(byte[]? message)
    {
        if (message is not null)
        {
            outbox.Write(message);
        }
    }
}
