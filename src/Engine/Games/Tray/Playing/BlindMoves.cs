using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>
/// What a blind deck's entries do to the board. That follows from their TEXT, so a newcomer or an onlooker needs none
/// of the passes. <see cref="BlindPlay"/> proves the TEXT.
/// </summary>
internal static class BlindMoves
{
    public static bool IsBlind(TrayLine.Deck? deck) => deck is not null && Board.PackOf(deck).IsBlind;

    public static Refusal? Judge(Board board, string name, BlindAct act)
    {
        if (DeckRules.Judge(board, name, act.Plain) is { } refusal)
        {
            return refusal;
        }

        return act.Plain is BoardAct.Shuffle || IsBlind(board.FindDeck(act.Deck))
            ? null
            : Refusal.IllegalMove($"the deck {act.Deck} is not blind");
    }

    /// <summary>Checks that the answer to an act that the board allows is about the right cards.</summary>
    public static string? FindFault(Board board, BlindAct act)
    {
        var noted = act.Notes.Select(note => note.Position);
        var turned = board.CardsOf(act.Deck).Where(card => card is { Place: CardPlace.Turned, Face: null });
        bool fits = act.Plain is BoardAct.OfCards moving and not BoardAct.Discard
            ? noted.SequenceEqual(DeckRules.PositionsOf(board, moving))
            : !noted.Except(turned.Select(card => card.Position)).Any();
        return fits ? null : "its answer is not about the cards that were asked for";
    }

    public static List<TrayLine.Card> Apply(Board board, Header header, BlindAct act)
    {
        if (act.Plain is BoardAct.Shuffle shuffle)
        {
            string hash = header.ToHead().Hash;
            board.Decks.Add(new(header.Number, header.Name, hash, hash, act.Deck, shuffle.Pack.Canonical));
            return [];
        }

        var moved = act.Plain is BoardAct.OfCards moving
            ? DeckRules.Apply(board, header, moving with { Notes = act.Notes })
            : TurnUp(board, act);
        if (!act.EndsDeck)
        {
            return moved;
        }

        var all = board.CardsOf(act.Deck);
        board.Decks.Remove(board.FindDeck(act.Deck)!);
        board.Cards.RemoveAll(all.Contains);
        return all;
    }

    private static List<TrayLine.Card> TurnUp(Board board, BlindAct act)
    {
        var cards = board.CardsOf(act.Deck);
        var turned = act.Notes.Select(note => cards[note.Position - 1] with { Face = note.Face }).ToList();
        turned.ForEach(board.Replace);
        return turned;
    }
}
