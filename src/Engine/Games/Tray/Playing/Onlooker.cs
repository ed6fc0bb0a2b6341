using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>Keeps the board for a person without software, who has the server's word for it and no more.</summary>
internal sealed class Onlooker
{
    private readonly KnownFaces _faces = new();
    private readonly List<TrayLine.Hand> _uncovered = [];
    private Board _board = Board.Empty();
    private string _id = "";

    // Only a card's holder is told its face.
    public BoardView View => new(_board, _faces, _board.Cards.Find(card => _faces.Of(card) is not null)?.Holder);

    public void See(TableEvent line)
    {
        switch (line, TrayParser.ReadLine(line))
        {
            case (TableEvent.Seed seed, _):
                _id = SharedText.IdOf(seed.SharedText);
                _board = Board.Empty();
                _faces.Clear();
                break;
            case (_, TrayLine.Hand hand):
                _faces.TryAdd(_id, hand);
                _uncovered.AddRange(KnownFaces.IsUncovered(hand) ? [hand] : []);
                break;
            case (_, { } other):
                _board.TryAdd(other);
                break;
        }
    }

    /// <summary>Takes a live entry once it has ended.</summary>
    public SeenChange See(EntryLines entry)
    {
        var call = entry.Call;
        var header = new Header(_id, call.Number, "", call.Time, call.Name, call.Text, "", entry.Pledges);
        bool isUnpledged = entry.Act.NeedsChance && entry.Pledges.Count == 0;
        bool fits = !isUnpledged && _board.FindFault(header, entry.Act) is null;
        var moved = fits ? _board.Apply(header, entry.Act) : BoardChange.None;
        var unlocked = _uncovered.SelectMany(hand => _board.CardsOf(hand.DeckName).Skip(hand.Position - 1).Take(1));
        var change = (moved with { Cards = [.. moved.Cards.Union(unlocked)] }).SeenWith(_faces);
        _uncovered.Clear();
        if (entry.Act is BoardAct.Shuffle)
        {
            var usertexts = entry.Reveals.Select(revealed => revealed.Usertext);
            _board.EndShuffle(call.Number, entry.Void is null ? Formulas.Mix(header, usertexts) : null);
        }

        if (entry.Act is BoardAct.OfDeck ended and (BoardAct.Audit or BlindAct { EndsDeck: true }))
        {
            _faces.Forget(ended.Deck);
        }

        return change;
    }
}
