using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5.Json;

namespace Fairdice.Host.Doors.Take5;

/// <summary>Sees one JSON client from its <c>register_request</c> to the end of its game.</summary>
internal sealed class JsonPlayer(Take5Door door, Outbox outbox, Registrar registrar)
{
    private const int MaxTablesTried = 20;

    private readonly HashSet<string> _tried = new(Names.Comparer);
    private JsonRequest.Register _request = new(HasData: false);
    private ServerLine.Welcome? _session;
    private volatile JsonSeat? _seat;

    /// <summary>Safe to read from a timer's thread.</summary>
    public bool HasRegistered => _seat is not null;

    public bool IsDone { get; private set; }

    private ITables Tables => door.Services.Tables;

    public async Task TakeAsync(Result<JsonRequest> message)
    {
        var refusal = (message.Value, _seat) switch
        {
            (null, _) => message.Refusal,
            (JsonRequest.Register request, null) => await RegisterAsync(request),
            (JsonRequest.Register, _) => Refusal.OutOfOrder("this connection has registered already"),
            (_, null) => Refusal.OutOfOrder("register_request comes first"),
            ({ } response, { } seat) => await MoveAsync(seat, response),
        };
        Refuse(refusal);
        IsDone |= registrar.HasGuessedTooOften;
    }

    public async Task TakeAsync(TableOutput output)
    {
        if (_seat is not { } seat || !Names.Same(output.Game, seat.Game))
        {
            return;
        }

        if (output is TableOutput.Line line)
        {
            await HearAsync(seat, line.Event);
        }
        else if (
            output is TableOutput.Backlog answer
            && answer.Events.Any(line => line is TableEvent.DigestOf { Digest: not null })
        )
        {
            Refuse(
                await UnregisterIfAsync(
                    Refusal.NotAllowed(
                        $"your seat at {seat.Game} owes a share for each deal, and this door carries none; rejoin on the text door"
                    )
                )
            );
        }
    }

    /// <summary>A client that was never told its key cannot come back, so its seat is given up, and nobody waits for it.</summary>
    public async Task LeaveAsync()
    {
        if (_seat is { IsOver: false } seat && !(seat.HasStarted && _request.HasData) && _request.Key is null)
        {
            await SubmitAsync(seat, new TableCommand.Closing());
        }

        await door.Services.Sessions.LeaveAsync(registrar.Caller);
    }

    private static Refusal? WhyTurnedAway(JsonSeat seat, TableEvent line) =>
        line switch
        {
            TableEvent.Refused { Refusal.Code: ErrorCodes.NoSuchGame } => new Refusal(
                ErrorCodes.NoSuchGame,
                $"there is no table called {seat.Game}"
            ),
            TableEvent.Refused { Refusal.Code: ErrorCodes.OutOfOrder } => Refusal.OutOfOrder(
                $"{seat.Game} does not take players now"
            ),
            TableEvent.Refused refused => refused.Refusal,
            TableEvent.JoinAnswered { Admitted: false } => Refusal.NotAllowed(
                $"the host of {seat.Game} did not give you a seat"
            ),
            TableEvent.Closing when !seat.IsOver => Refusal.NotAllowed($"{seat.Game} has let you go"),
            _ => null,
        };

    private async Task HearAsync(JsonSeat seat, TableEvent line)
    {
        if (line is TableEvent.Refused refused && seat.IsAdmitted)
        {
            Refuse(refused.Refusal);
        }
        else if (WhyTurnedAway(seat, line) is { } refusal)
        {
            await TryElsewhereAsync(refusal);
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

        (_request, _session) = (request, request.HasData ? welcome.Value : null);
        _tried.Clear();
        return await UnregisterIfAsync(request.Key is null ? await AskForSeatAsync() : await RejoinAsync());
    }

    private async Task<Refusal?> AskForSeatAsync()
    {
        var game = _request.Game ?? await door.Matchmaker.AskForSeatAsync(registrar.Caller, _tried);
        _seat = game.Ok ? new JsonSeat(game.Value, _session) : null;
        if (_seat is { } seat && _request.Game is not null)
        {
            // A named table may be for another game, so the seat is taken only once its terms have come.
            await SubmitAsync(seat, new TableCommand.JoinRequest());
        }

        return game.Refusal;
    }

    private async Task<Refusal?> RejoinAsync()
    {
        var replay = await registrar.RejoinAsync(_request.Game);
        if (!replay.Ok)
        {
            return replay.Refusal;
        }

        var seat = _seat = new JsonSeat(replay.Value.Game, _session);
        outbox.WritePaced([
            .. replay.Value.Events.Select(line => seat.Translate(line, isReplay: true)).OfType<byte[]>(),
        ]);
        Send(seat.OpenRequest);
        if (replay.Value.Events.LastOrDefault(line => line is TableEvent.Size or TableEvent.ReceiptId) is { } milestone)
        {
            await FollowAsync(seat, milestone);
        }

        return null;
    }

    private async Task FollowAsync(JsonSeat seat, TableEvent line)
    {
        switch (line)
        {
            case TableEvent.Seed when _request.Game is not null && seat.IsTake5:
                await SubmitAsync(seat, new TableCommand.Commit(Digest: null));
                await Tables.SettleAsync();
                break;
            case TableEvent.Seed when !seat.IsTake5:
                await SubmitAsync(seat, new TableCommand.Closing());
                Refuse(await UnregisterIfAsync(Refusal.NotAllowed($"{seat.Game} is not a table of Take 5")));
                break;
            case TableEvent.Size when _request.Key is not null:
                // The seat may have been taken on the text door, and only the table can say whether it committed.
                await SubmitAsync(seat, new TableCommand.DigestRequest(seat.Number, seat.Number));
                break;
            case TableEvent.ReceiptId id:
                Send(
                    _request.WantsReceipt && await door.FindReceiptAsync(id.Value) is { } file
                        ? JsonMessages.Receipt(file)
                        : null
                );
                IsDone = true;
                break;
        }
    }

    private async Task TryElsewhereAsync(Refusal refusal)
    {
        _tried.Add(_seat!.Game);
        bool mayChoose =
            _request is { Game: null, Key: null }
            && refusal.Code != ErrorCodes.Unavailable
            && _tried.Count < MaxTablesTried;
        Refuse(await UnregisterIfAsync(mayChoose ? await AskForSeatAsync() : refusal));
    }

    private async Task<Refusal?> UnregisterIfAsync(Refusal? refusal)
    {
        if (refusal is not null)
        {
            _seat = null;
            await registrar.LeaveAsync();
        }

        return refusal;
    }

    private async Task<Refusal?> MoveAsync(JsonSeat seat, JsonRequest response)
    {
        var move = seat.Translate(response);
        if (move.Ok)
        {
            await SubmitAsync(seat, move.Value);
        }

        return move.Refusal;
    }

    private ValueTask SubmitAsync(JsonSeat seat, TableCommand command) =>
        Tables.SubmitAsync(registrar.Caller, seat.Game, command);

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
