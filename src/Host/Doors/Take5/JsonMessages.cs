using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fairdice.Engine.Take5;
using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Take5;

/// <summary>What the server says on the JSON door: each message is one compact value and an LF.</summary>
internal static class JsonMessages
{
    // Control characters are still escaped. The default would also escape quotes and backticks, for the sake of HTML.
    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <param name="view">The seat's view, once the table has started.</param>
    /// <param name="game">The table's name.</param>
    /// <param name="players">Its size.</param>
    /// <param name="session">
    /// Null for a client that registered with null data, which gets no more than it expects.
    /// </param>
    public static byte[] RegisterResponse(Take5View view, string game, int players, ServerLine.Welcome? session)
    {
        var data = new JsonObject
        {
            ["id"] = view.Seat,
            ["player_count"] = players,
            ["confg"] = Config(view.Rules),
            ["config"] = Config(view.Rules),
        };
        if (session is (var name, var key))
        {
            data["name"] = name;
            data["game"] = game;
            data["key"] = key;
        }

        return Encode("register_response", data);
    }

    public static byte[] Deal(IEnumerable<Card> hand) => Encode("deal", Write(hand));

    /// <summary>The request that the seat has yet to answer, if any.</summary>
    public static byte[]? Request(Take5View view)
    {
        if (!view.AwaitsMove)
        {
            return null;
        }

        var board = view.Board.Stacks.ToDictionary(stack => stack.Name, stack => Write(stack.Cards));
        return Encode(view.MustTakeStack ? "choose_request" : "play_request", board);
    }

    public static byte[] Played(IEnumerable<(int Seat, Card Card)> cards) =>
        Encode("played", cards.Select(played => new { id = played.Seat, card = Write(played.Card) }));

    public static byte[] Taken(int seat, IEnumerable<Card> stack) =>
        Encode("taken", new { id = seat, stack = Write(stack) });

    public static byte[] GameOver(IEnumerable<(int Seat, int Score)> ranking) =>
        Encode("game_over", ranking.Select(entry => new { player = entry.Seat, score = entry.Score }));

    public static byte[] Receipt(byte[] file) => Encode("receipt", JsonElement.Parse(file));

    public static byte[] Error(Refusal refusal) => Encode("error", new { code = refusal.Code, message = refusal.Text });

    private static JsonObject Config(Take5Terms terms) =>
        new()
        {
            ["turn_count"] = terms.TurnCount,
            ["stack_size"] = terms.StackSize,
            ["win_score"] = terms.WinScore,
            ["deck_size"] = terms.DeckSize,
            ["bull_range"] = new JsonArray(terms.FewestBulls, terms.MostBulls),
        };

    private static object Write(Card card) => new { face = card.Face, bull = card.Bulls };

    private static IEnumerable<object> Write(IEnumerable<Card> cards) => cards.Select(Write);

    private static byte[] Encode(string type, object data) =>
        [.. JsonSerializer.SerializeToUtf8Bytes(new { type, data }, Compact), (byte)'\n'];
}
