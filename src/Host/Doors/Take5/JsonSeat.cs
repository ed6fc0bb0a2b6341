using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Take5;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;
using Fairdice.Protocol.Take5.Json;

namespace Fairdice.Host.Doors.Take5;

/// <summary>Translates between one seat's table lines and JSON.</summary>
/// <param name="game">The table's name.</param>
/// <param name="session">What <c>register_response</c> tells a client that can come back.</param>
internal sealed class JsonSeat(string game, ServerLine.Welcome? session)
{
    private readonly TableObserver _table = new(game, GameCatalog.Find);
    private (int Seat, int Score)[] _ranking = [];

    public string Game => game;

    public int Number => _table.Seat;

    public bool HasStarted => _table.Size > 0;

    /// <summary>Whether the table has no more to say to this seat.</summary>
    public bool IsOver => _table.IsOver;

    /// <summary>The request that waits for the client's answer, if any.</summary>
    public byte[]? OpenRequest => !IsOver && View is { } view ? JsonMessages.Request(view) : null;

    private Take5View? View => _table.View as Take5View;

    /// <summary>Takes the table's next line, and gives the message for it, if it has one.</summary>
    /// <param name="line">Any line but an error.</param>
    /// <param name="isReplay">A replay leaves out the requests, which were answered long ago.</param>
    public byte[]? Translate(TableEvent line, bool isReplay)
    {
        _table.See(line);
        if (line is TableEvent.Result result)
        {
            _ranking = Take5Parser.ReadResult(result.Text) ?? [];
        }

        return (line, View) switch
        {
            (TableEvent.Finish { Verdict: Verdict.Fair }, _) => JsonMessages.GameOver(_ranking),
            (TableEvent.Finish finish, _) => JsonMessages.Error(
                new Refusal(DoorErrors.TableFailed, finish.Reason ?? "the table failed")
            ),
            (TableEvent.Size size, { } view) => JsonMessages.RegisterResponse(view, game, size.Players, session),
            (_, { Latest: Take5Line.Dealt } view) => JsonMessages.Deal(view.Hand),
            (_, { Latest: Take5Line.CardRequest or Take5Line.StackRequest }) when !isReplay => OpenRequest,
            (_, { Latest: Take5Line.Played } view) => JsonMessages.Played(view.Played),
            (_, { Latest: Take5Line.Taken taken } view) => JsonMessages.Taken(
                taken.Seat,
                view.Rules.CardsOf(taken.Faces)
            ),
            _ => null,
        };
    }

    /// <summary>The move for a response. A move names only a face, so a card's bulls are checked here.</summary>
    public Result<Move> Translate(JsonRequest response)
    {
        if (response is not JsonRequest.Play play)
        {
            return new Take5Move.TakeStack(((JsonRequest.Choose)response).Stack).ToMove();
        }

        var card = View!.Rules.CardOf(play.Face);
        if (card.Bulls == play.Bull)
        {
            return new Take5Move.PlayCard(play.Face).ToMove();
        }

        return View.Hand.Contains(card)
            ? Refusal.IllegalMove($"the bull of card {card.Face} is {card.Bulls}, not {play.Bull}")
            : Refusal.IllegalMove($"{card.Face} is not in your hand");
    }
}
