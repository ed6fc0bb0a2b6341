using Fairdice.Engine.Blind;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;

namespace Fairdice.Engine.Take5.Blind;

internal enum RoundPhase
{
    Shuffling,
    Dealing,
    Sealing,
    Showing,
    Placing,

    /// <summary>Every card has been played.</summary>
    Over,
}

/// <summary>
/// Where the cards of one blind round are. A hand is a set of positions, and a seat's holder is its number.
/// </summary>
internal sealed class BlindRound
{
    private readonly List<int>[] _hands;
    private readonly int[] _starters;
    private readonly Dictionary<int, string> _seals = [];
    private readonly Dictionary<int, int> _shown = [];
    private readonly HashSet<int> _facesUp = [];

    public BlindRound(BlindDeck deck, int handSize, int players)
    {
        Deck = deck;
        _hands = [.. Enumerable.Range(1, players * handSize).Chunk(handSize).Select(hand => hand.ToList())];
        _starters = [.. Enumerable.Range((players * handSize) + 1, Take5Line.StackNames.Length)];
    }

    public BlindDeck Deck { get; }

    public RoundPhase Phase { get; set; }

    /// <summary>Counts from 1.</summary>
    public int Turn { get; private set; }

    /// <summary>The seats that have had their second chance in this turn.</summary>
    public HashSet<int> Late { get; } = [];

    /// <summary>The seats whose hand has been turned up, for the house to play.</summary>
    public HashSet<int> Exposed { get; } = [];

    /// <summary>The seat that closed the deck over a card of its own.</summary>
    public int? Doubter { get; set; }

    public bool HasCards => _hands[0].Count > 0;

    public static string HolderOf(int seat) => Decimals.Write(seat);

    /// <summary>The positions that a seat has not shown yet.</summary>
    public IReadOnlyList<int> HandOf(int seat) => _hands[seat - 1];

    public bool OwesSeal(int seat) =>
        IsAt(RoundPhase.Sealing) && !_seals.ContainsKey(seat) && !_shown.ContainsKey(seat);

    public bool OwesShow(int seat) => IsAt(RoundPhase.Showing) && !_shown.ContainsKey(seat);

    public bool IsAt(RoundPhase phase) => Phase == phase && Deck.Stage == DeckStage.Dealing;

    /// <summary>The key is the salt, and the turn keeps two seals of one card from being told alike.</summary>
    public string SealOf(int seat, int position, string key) =>
        StepLog.Hash(Deck.Log.Origin, HolderOf(seat), Decimals.Write(Turn), $"{position}:{key}");

    public bool OpensSeal(int seat, int position, string key) =>
        HandOf(seat).Contains(position) && SealOf(seat, position, key) == _seals[seat];

    /// <summary>The position that a seat sealed in this turn, or null if its seal is of no card in its hand.</summary>
    public int? FindSealed(int seat, BlindSecret secret) =>
        HandOf(seat).Cast<int?>().FirstOrDefault(at => OpensSeal(seat, at!.Value, secret.KeyFor(at.Value)));

    /// <summary>
    /// The positions in a seat's hand by their faces, or null if those are not so many different cards.
    /// </summary>
    public SortedDictionary<int, int>? Look(int seat, BlindSecret? own = null)
    {
        var hand = new SortedDictionary<int, int>();
        bool IsCard(int position) =>
            Deck.FaceAt(position, own) is { } face && !_facesUp.Contains(face) && hand.TryAdd(face, position);

        return HandOf(seat).All(IsCard) ? hand : null;
    }

    public void Deal()
    {
        Phase = RoundPhase.Dealing;
        foreach (var (index, hand) in _hands.Index())
        {
            hand.ForEach(position => Deck.Deal(position, HolderOf(index + 1)));
        }

        Array.ForEach(_starters, position => Deck.Deal(position, owner: null));
    }

    public void BeginTurn()
    {
        Phase = RoundPhase.Sealing;
        Turn++;
        _seals.Clear();
        _shown.Clear();
        Late.Clear();
    }

    public void Seal(int seat, string seal) => _seals[seat] = seal;

    public void Show(int seat, int position)
    {
        _shown[seat] = position;
        _hands[seat - 1].Remove(position);
    }

    /// <summary>The faces that start the stacks, or null if someone has cheated.</summary>
    public List<int>? TurnUpStarters() => TurnUp(_starters);

    /// <summary>The turn's faces by seat, or null if someone has cheated.</summary>
    public Dictionary<int, int>? TurnUpShown() =>
        TurnUp(_shown.Values) is { } faces ? _shown.Keys.Zip(faces).ToDictionary() : null;

    private List<int>? TurnUp(IEnumerable<int> positions)
    {
        var faces = new List<int>();
        foreach (int position in positions)
        {
            if (Deck.FaceAt(position) is not { } face || !_facesUp.Add(face))
            {
                return null;
            }

            faces.Add(face);
        }

        return faces;
    }
}
