using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>A board as one member saw it at one moment. It never changes, so any thread may read it.</summary>
internal sealed class BoardView(Board board, KnownFaces faces, string? me)
{
    private readonly TrayLine.Deck[] _decks = [.. board.Decks];
    private readonly TrayCard[] _cards = [.. board.Cards.Select(card => new TrayCard(card, faces.Of(card)))];
    private readonly TrayLine.Choice[] _choices = [.. board.Choices];

    public static BoardView Empty { get; } = new(Board.Empty(), new KnownFaces(), null);

    public List<TrayCard> CardsOf(string deck) => [.. _cards.Where(card => Names.Same(card.Deck, deck))];

    public List<TrayCard> Hand(string deck) =>
        CardsOf(deck).FindAll(card => card.Place == TrayCardPlace.Hand && Names.Same(card.Holder, me));

    /// <summary>Each deck with this member's hand, and whom each round waits for.</summary>
    public IEnumerable<string> Describe(Func<string, string> nameOf) =>
        _decks
            .SelectMany(deck => Describe(deck, nameOf))
            .Concat(_choices.GroupBy(choice => choice.Round).Select(round => Describe([.. round], nameOf)));

    private IEnumerable<string> Describe(TrayLine.Deck deck, Func<string, string> nameOf)
    {
        var cards = CardsOf(deck.Name);
        var hands = cards
            .Where(card => card.Place == TrayCardPlace.Hand)
            .CountBy(card => card.Holder ?? "", Names.Comparer)
            .Select(hand => $"; {hand.Value} with {nameOf(hand.Key)}");
        int left = Board.PackOf(deck).Faces.Count - cards.Count;
        return
        [
            $"The deck {deck.Name} has {BoardWords.Cards(left)} left{string.Concat(hands.Take(TrayLimits.RoundMembers))}.",
            .. BoardWords.Rows("Turned up", cards.Where(card => card.Place == TrayCardPlace.Turned)),
            .. BoardWords.Rows("Your hand", Hand(deck.Name)),
        ];
    }

    private static string Describe(List<TrayLine.Choice> round, Func<string, string> nameOf)
    {
        bool isSealed = round.TrueForAll(choice => choice.Veil is not null);
        var awaited = round.Where(choice => (isSealed ? choice.Text : choice.Veil) is null);
        string names = TrayWords.List(awaited.Select(choice => nameOf(choice.Name)));
        return $"The round {round[0].Round} waits for {names} to {(isSealed ? "unseal" : "seal")}.";
    }
}
