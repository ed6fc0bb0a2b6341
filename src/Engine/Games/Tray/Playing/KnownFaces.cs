using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>
/// The faces that one member has been told. Each is found by its VEIL, so a face that the ledger does not bind the
/// server to is never given.
/// </summary>
internal sealed class KnownFaces
{
    private readonly Dictionary<string, TrayLine.Hand> _byVeil = [];

    /// <summary>False if there are more than any member can hold.</summary>
    public bool TryAdd(string id, TrayLine.Hand hand)
    {
        _byVeil[Formulas.Veil(id, hand.Salt, hand.Face)] = hand;
        return _byVeil.Count <= TrayLimits.Cards && Pack.IsFace(hand.Face);
    }

    public string? Of(TrayLine.Card card) => card.Veil is null ? null : _byVeil.GetValueOrDefault(card.Veil)?.Face;

    /// <summary>The <c>hand</c> line of each of these that is in a hand and known, with its place taken from the card.</summary>
    public IEnumerable<TrayLine> HandLines(IEnumerable<TrayLine.Card> cards) =>
        from card in cards
        where card.Place == CardPlace.Hand && Of(card) is not null
        select _byVeil[card.Veil!] with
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
}
