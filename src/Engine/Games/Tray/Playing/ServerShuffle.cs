using Fairdice.Engine.Fairness;
using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>
/// A deck's order, which follows from the secret that the server keeps until the audit, and the proofs that bind the
/// server to each card meanwhile.
/// </summary>
internal sealed class ServerShuffle(string id, TrayLine.Deck deck, string usertext)
{
    private readonly string[] _faces = Order(Board.PackOf(deck), deck.Mix!, usertext);

    /// <summary>Checks the server's answer to an act that the board allows.</summary>
    public static string? FindFault(Board board, string id, BoardAct.OfDeck act) =>
        act switch
        {
            BoardAct.Audit audit => FindFault(board, id, audit),
            BoardAct.Discard { Notes.Count: 0 } or BoardAct.Shuffle => null,
            _ => FindFault(board, id, (BoardAct.OfCards)act),
        };

    public string FaceAt(int position) => _faces[position - 1];

    public TrayLine.Hand HandAt(int position) => new(deck.Name, position, FaceAt(position), SaltAt(position));

    public CardNote NoteAt(BoardAct.OfCards act, int position) =>
        act switch
        {
            BoardAct.Deal => new CardNote(position, null, VeilAt(position)),
            BoardAct.Show => new CardNote(position, FaceAt(position), SaltAt(position)),
            _ => new CardNote(position, FaceAt(position)),
        };

    private static string[] Order(Pack pack, string mix, string usertext)
    {
        var random = new DrawRandom(Sha256Text.Hash($"{mix} {usertext}"));
        return [.. random.Shuffled(pack.Faces.Count).Select(item => pack.Faces[item - 1])];
    }

    private static string? FindFault(Board board, string id, BoardAct.OfCards act)
    {
        if (!act.Notes.Select(note => note.Position).SequenceEqual(DeckRules.PositionsOf(board, act)))
        {
            return "its answer is not about the cards that were asked for";
        }

        var cards = board.CardsOf(act.Deck);
        var unproved = act.Notes.FirstOrDefault(note =>
            (act, note) switch
            {
                (BoardAct.Deal, { Face: null, Proof: not null }) => false,
                (BoardAct.Turn, { Face: not null, Proof: null }) => false,
                (BoardAct.Show, { Face: { } face, Proof: { } salt }) => Formulas.Veil(id, salt, face)
                    != cards[note.Position - 1].Veil,
                _ => true,
            }
        );
        return unproved is null
            ? null
            : $"card #{unproved.Position} of {act.Deck} lacks its proof, or is not the one that was dealt";
    }

    private static string? FindFault(Board board, string id, BoardAct.Audit audit)
    {
        var deck = board.FindDeck(audit.Deck)!;
        if (audit.Usertext is null || Formulas.Digest(id, Protocol.Names.Server, audit.Usertext) != deck.Digest)
        {
            return $"the server's secret for the deck {deck.Name} does not match its pledge";
        }

        var shuffled = new ServerShuffle(id, deck, audit.Usertext);
        var wrong = board.CardsOf(deck.Name).Find(card => !shuffled.Gives(card));
        return wrong is null ? null : $"card #{wrong.Position} of {deck.Name} was not the one that the shuffle gave";
    }

    private bool Gives(TrayLine.Card card) =>
        (card.Face is null || card.Face == FaceAt(card.Position))
        && (card.Veil is null || card.Veil == VeilAt(card.Position));

    private string SaltAt(int position) => Formulas.Hash($"{usertext} {position}");

    private string VeilAt(int position) => Formulas.Veil(id, SaltAt(position), FaceAt(position));
}
