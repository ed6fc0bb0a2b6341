using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>How cards move between a deck, the hands and the table, however the deck was shuffled.</summary>
internal static class DeckRules
{
    public static Refusal? Judge(Board board, string name, BoardAct.OfDeck act)
    {
        if (act is BoardAct.Shuffle shuffle)
        {
            return CheckRoom(board, shuffle.Deck, shuffle.Pack);
        }

        if (board.FindDeck(act.Deck) is not { } deck)
        {
            return NoSuchDeck(board, act.Deck);
        }

        if (deck.Mix is null)
        {
            return Refusal.OutOfOrder($"the deck {deck.Name} is still being shuffled");
        }

        int left = Left(board, deck);
        return act switch
        {
            BoardAct.FromTop taking when taking.Count > left => Refusal.IllegalMove(
                $"the deck {deck.Name} has {BoardWords.Cards(left)} left"
            ),
            BoardAct.FromHand playing => Resolve(board, name, playing, _ => null).Refusal,
            _ => null,
        };
    }

    /// <summary>Names each card by its position, so that no discarded face reaches the ledger.</summary>
    public static Result<BoardAct.FromHand> Resolve(
        Board board,
        string name,
        BoardAct.FromHand act,
        Func<TrayLine.Card, string?> faceOf
    )
    {
        if (board.FindDeck(act.Deck) is null)
        {
            return NoSuchDeck(board, act.Deck);
        }

        var hand = board.HandOf(name).FindAll(card => Names.Same(card.DeckName, act.Deck));
        var picks = new List<string>();
        foreach (string pick in act.Picks)
        {
            var card = hand.Find(held => held.Position == BoardAct.PositionOf(pick) || faceOf(held) == pick)
                ?? hand.Find(held => pick.Equals(faceOf(held), StringComparison.OrdinalIgnoreCase));
            if (card is null)
            {
                return Refusal.IllegalMove($"{pick} is not in {name}'s hand from the deck {act.Deck}");
            }

            hand.Remove(card);
            picks.Add($"#{card.Position}");
        }

        return act with
        {
            Picks = picks,
        };
    }

    public static int Left(Board board, TrayLine.Deck deck) =>
        Board.PackOf(deck).Faces.Count - board.CardsOf(deck.Name).Count;

    /// <summary>The positions that an act is about, before it is applied.</summary>
    public static IEnumerable<int> PositionsOf(Board board, BoardAct.OfCards act) =>
        act is BoardAct.FromHand playing
            ? playing.Positions
            : Enumerable.Range(board.CardsOf(act.Deck).Count + 1, ((BoardAct.FromTop)act).Count);

    public static List<TrayLine.Card> Apply(Board board, Header header, BoardAct.OfDeck act)
    {
        if (act is BoardAct.Shuffle shuffle)
        {
            string digest = header.Pledges[0].Digest;
            board.Decks.Add(new(header.Number, header.Name, digest, null, shuffle.Deck, shuffle.Pack.Canonical));
            return [];
        }

        var deck = board.FindDeck(act.Deck)!;
        var cards = board.CardsOf(deck.Name);
        if (act is BoardAct.Audit audit)
        {
            var shuffled = new ServerShuffle(header.Id, deck, audit.Usertext!);
            board.Decks.Remove(deck);
            board.Cards.RemoveAll(card => Names.Same(card.DeckName, deck.Name));
            return cards.ConvertAll(card => card with { Face = shuffled.FaceAt(card.Position) });
        }

        var moved = Moved(deck.Name, cards, (BoardAct.OfCards)act).ToList();
        moved.ForEach(act is BoardAct.FromTop ? board.Cards.Add : board.Replace);
        return moved;
    }

    public static bool CanList(Board board, TrayLine.Deck deck) =>
        Pack.Parse(deck.Cards).Value is { } pack && CheckRoom(board, deck.Name, pack) is null;

    public static bool CanList(Board board, TrayLine.Card card) =>
        board.FindDeck(card.DeckName) is { Mix: not null } deck
        && card.Position == board.CardsOf(deck.Name).Count + 1
        && Left(board, deck) > 0
        && (card.Face is null || Pack.IsFace(card.Face));

    private static IEnumerable<TrayLine.Card> Moved(string deck, List<TrayLine.Card> cards, BoardAct.OfCards act) =>
        act switch
        {
            BoardAct.Deal deal => deal.Notes.Select(note => new TrayLine.Card(
                deck,
                note.Position,
                CardPlace.Hand,
                deal.To,
                note.Proof,
                null
            )),
            BoardAct.Turn => act.Notes.Select(note => new TrayLine.Card(
                deck,
                note.Position,
                CardPlace.Turned,
                null,
                null,
                note.Face
            )),
            BoardAct.Discard discard => discard.Positions.Select(position =>
                cards[position - 1] with
                {
                    Place = CardPlace.Discarded,
                }
            ),
            _ => act.Notes.Select(note => cards[note.Position - 1] with { Place = CardPlace.Shown, Face = note.Face }),
        };

    private static Refusal? CheckRoom(Board board, string name, Pack pack)
    {
        if (board.FindDeck(name) is not null)
        {
            return Refusal.OutOfOrder($"a deck called {name} is open; `audit {name}` closes it");
        }

        int cards = pack.Faces.Count + board.Decks.Sum(deck => Board.PackOf(deck).Faces.Count);
        return board.Decks.Count == TrayLimits.Decks || cards > TrayLimits.Cards
            ? Refusal.Limit(
                $"a tray holds {TrayLimits.Decks} open decks, with {TrayLimits.Cards} cards in all; audit one"
            )
            : null;
    }

    private static Refusal NoSuchDeck(Board board, string name)
    {
        string open = board.Decks.Count == 0 ? "" : $", only {TrayWords.List(board.Decks.Select(deck => deck.Name))}";
        return new Refusal(ErrorCodes.NotFound, $"there is no open deck called {name}{open}");
    }
}
