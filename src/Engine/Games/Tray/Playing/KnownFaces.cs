using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>
/// The faces that one member has been told. Each is found by its VEIL, so a face that the ledger does not bind the
/// server to is never given.
/// </summary>
internal sealed class KnownFaces
{
    // A blind deck's card has no VEIL, and its holder's own client tells it with this SALT.
    private static readonly string NoSalt = new('0', 64);

    private readonly Dictionary<string, TrayLine.Hand> _byVeil = [];

    public static TrayLine.Hand Uncovered(TrayLine.Card card, string face) =>
        new(card.DeckName, card.Position, face, NoSalt);

    public static bool IsUncovered(TrayLine.Hand hand) => hand.Salt == NoSalt;

    /// <summary>False if there are more than any member can hold.</summary>
    public bool TryAdd(string id, TrayLine.Hand hand)
    {
        _byVeil[IsUncovered(hand) ? $"{hand.DeckName} {hand.Position}" : Formulas.Veil(id, hand.Salt, hand.Face)] =
            hand;
        return _byVeil.Count <= TrayLimits.Cards && Pack.IsFace(hand.Face);
    }

    public string? Of(TrayLine.Card card) => _byVeil.GetValueOrDefault(KeyOf(card))?.Face;

    /// <summary>
    /// The <c>hand</c> line of each of these that is in a hand and known, with its place taken from the card.
    /// </summary>
    public IEnumerable<TrayLine> HandLines(IEnumerable<TrayLine.Card> cards) =>
        from card in cards
        where card.Place == CardPlace.Hand && Of(card) is not null
        select _byVeil[KeyOf(card)] with
        {
            DeckName = card.DeckName,
            Position = card.Position,
        };

    public void Clear() => _byVeil.Clear();

    public void Forget(string deck)
    {
        foreach (var (veil, _) in _byVeil.Where(known => Names.Same(known.Value.DeckName, deck)).ToList())
        {
            _byVeil.Remove(veil);
        }
    }

    private static string KeyOf(TrayLine.Card card) => card.Veil ?? $"{card.DeckName} {card.Position}";
}
