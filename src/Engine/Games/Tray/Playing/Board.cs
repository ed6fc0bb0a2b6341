using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>
/// A tray's open decks and rounds, as anyone may know them. It follows from the ledger, so the server, each checking
/// member and a verifier all keep one. It is made of the very lines that tell it to a newcomer, and is stored as JSON.
/// </summary>
internal sealed class Board
{
    public required List<TrayLine.Deck> Decks { get; init; }

    /// <summary>Those that have left their decks, in the order that they did.</summary>
    public required List<TrayLine.Card> Cards { get; init; }

    /// <summary>One for each member of each round.</summary>
    public required List<TrayLine.Choice> Choices { get; init; }

    public static Board Empty() =>
        new()
        {
            Decks = [],
            Cards = [],
            Choices = [],
        };

    public static Pack PackOf(TrayLine.Deck deck) => Pack.Parse(deck.Cards).Value!;

    public IEnumerable<TrayLine> ToLines() => [.. Decks, .. Cards, .. Choices];

    /// <summary>Takes one of <see cref="ToLines"/>. False if no board could have given it.</summary>
    public bool TryAdd(TrayLine line)
    {
        switch (line)
        {
            case TrayLine.Deck deck when DeckRules.CanList(this, deck):
                Decks.Add(deck);
                return true;
            case TrayLine.Card card when DeckRules.CanList(this, card):
                Cards.Add(card);
                return true;
            case TrayLine.Choice choice when RoundRules.CanList(this, choice):
                Choices.Add(choice);
                return true;
            default:
                return false;
        }
    }

    public TrayLine.Deck? FindDeck(string name) => Decks.Find(deck => Names.Same(deck.Name, name));

    public List<TrayLine.Card> CardsOf(string deck) => Cards.FindAll(card => Names.Same(card.DeckName, deck));

    public List<TrayLine.Card> HandOf(string? name) =>
        Cards.FindAll(card => card.Place == CardPlace.Hand && Names.Same(card.Holder, name));

    public List<TrayLine.Choice> ChoicesOf(string round) => Choices.FindAll(choice => Names.Same(choice.Round, round));

    /// <summary>Whether a member may ask for this now. It does not look at the server's answer.</summary>
    public Refusal? Judge(string id, string name, Act act) =>
        act switch
        {
            BlindAct blind => BlindMoves.Judge(this, name, blind),
            BoardAct.OfDeck ofDeck => DeckRules.Judge(this, name, ofDeck),
            BoardAct.OfRound ofRound => RoundRules.Judge(this, id, name, ofRound),
            Act.Close when Decks is [var open, ..] => Refusal.OutOfOrder($"the deck {open.Name} is not audited"),
            _ => null,
        };

    /// <summary>Why no honest tray would make this entry now, or null.</summary>
    public string? FindFault(Header header, Act act) =>
        Judge(header.Id, header.Name, act)?.Text
        ?? act switch
        {
            BlindAct blind => BlindMoves.FindFault(this, blind),
            BoardAct.OfDeck ofDeck when IsOnBlindDeck(ofDeck) =>
                "it treats a blind deck as one that the server shuffles",
            BoardAct.OfDeck ofDeck => ServerShuffle.FindFault(this, header.Id, ofDeck),
            _ => null,
        };

    public bool IsOnBlindDeck(BoardAct.OfDeck act) =>
        act is BoardAct.Shuffle shuffle ? shuffle.Pack.IsBlind : BlindMoves.IsBlind(FindDeck(act.Deck));

    /// <summary>Takes an entry that has no fault.</summary>
    public BoardChange Apply(Header header, Act act) =>
        act switch
        {
            BlindAct blind => new(BlindMoves.Apply(this, header, blind), []),
            BoardAct.OfDeck ofDeck => new(DeckRules.Apply(this, header, ofDeck), []),
            BoardAct.OfRound ofRound => new([], RoundRules.Apply(this, header.Name, ofRound)),
            Act.Leave => Dismiss(header.Name),
            Act.Remove remove => Dismiss(remove.Name),
            Act.Close => new([], RoundRules.EndWhere(this, _ => true)),
            _ => BoardChange.None,
        };

    /// <summary>Takes the end of a roll, which may be a deck's shuffle. A void one has no MIX.</summary>
    public void EndShuffle(int number, string? mix)
    {
        int index = Decks.FindIndex(deck => deck.Number == number && deck.Mix is null);
        if (index < 0)
        {
            return;
        }

        if (mix is null)
        {
            Decks.RemoveAt(index);
            return;
        }

        Decks[index] = Decks[index] with { Mix = mix };
    }

    public void Replace(TrayLine.Card card) =>
        Cards[Cards.FindIndex(old => old.Position == card.Position && Names.Same(old.DeckName, card.DeckName))] = card;

    // Anyone may take the name from now on, and must inherit neither its cards nor its part in a round.
    private BoardChange Dismiss(string name)
    {
        var forfeits = HandOf(name).ConvertAll(card => card with { Place = CardPlace.Discarded });
        forfeits.ForEach(Replace);
        return new(forfeits, RoundRules.EndWhere(this, choice => Names.Same(choice.Name, name) && choice.Text is null));
    }
}
