using Fairdice.Engine.Blind;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;

namespace Fairdice.Engine.Take5.Blind;

/// <summary>
/// One seat's private side of a blind game. What it sends follows from its root and from the rules' state alone, so no
/// line from the server can ask it for a second pass or an early key.
/// </summary>
internal sealed class BlindPlayer(BlindTake5Rules rules, int seat, SecretSource root, string seed)
{
    private BlindHolder? _holder;
    private (BlindRound Round, SortedDictionary<int, int>? Positions)? _dealt;

    /// <summary>From now on it hands its secret over, rather than playing on.</summary>
    public bool IsLeaving { get; set; }

    public bool HasLeft => rules.HasLeft(seat);

    public string SigningKey => Holder.SigningKey;

    public bool IsChoosingStack => rules.DutyOf(seat) == "stack";

    /// <summary>
    /// The faces that are not shown yet, lowest first. Null where the deal gave something that is no card.
    /// </summary>
    public IReadOnlyList<int>? Hand =>
        Positions?.Where(card => Round.HandOf(seat).Contains(card.Value)).Select(card => card.Key).ToList();

    /// <summary>The face that is sealed and not shown yet.</summary>
    public int SealedFace => Positions!.Single(card => card.Value == SealedPosition).Key;

    /// <summary>The card to play for a player who has been found late.</summary>
    public int? OverdueFace => rules.DutyOf(seat) == "seal" && Round.Late.Contains(seat) ? Hand?[0] : null;

    /// <summary>Names what is owed with no choice in it. Each name is owed once, and null means nothing.</summary>
    public string? Duty =>
        OwedVerb is { } verb ? $"{Round.Deck.Name} {(verb == "leave" ? 0 : Round.Turn)} {verb}" : null;

    private BlindRound Round => rules.Round;

    private BlindHolder Holder =>
        _holder?.Deck == Round.Deck
            ? _holder
            : _holder = BlindHolder.Of(Round.Deck, BlindRound.HolderOf(seat), root, seed);

    private int SealedPosition => Round.FindSealed(seat, Holder.Secret)!.Value;

    private SortedDictionary<int, int>? Positions
    {
        get
        {
            if (_dealt?.Round != Round)
            {
                _dealt = (Round, Round.Look(seat, Holder.Secret));
            }

            return _dealt.Value.Positions;
        }
    }

    private string? OwedVerb =>
        rules.DutyOf(seat) switch
        {
            "commit" => "commit",
            _ when IsLeaving && !HasLeft && Round.Deck.Stage != DeckStage.Closed => "leave",
            "seal" => Positions is null ? "doubt" : null,
            "stack" => null,
            var verb => verb,
        };

    /// <summary>Whether a move is a player's choice, rather than one that meets a <see cref="Duty"/>.</summary>
    public static bool IsChosen(string move) => move.Split(' ', 3) is not [BlindTake5Rules.StepVerb, not "seal", _];

    /// <summary>The moves that meet the <see cref="Duty"/>.</summary>
    public IReadOnlyList<Move> OwedMoves() =>
        OwedVerb switch
        {
            null => [],
            "leave" => [MoveOf(Holder.Leave())],
            "doubt" => [MoveOf(Holder.Doubt())],
            "show" => [MoveOf(Holder.Show(SealedPosition))],
            _ => [.. Holder.OwedSteps().Select(MoveOf)],
        };

    /// <summary>
    /// Turns a player's move into what may be sent. Even a mistyped one is refused here, since it may name a card.
    /// </summary>
    public Result<Move> Prepare(Move move) =>
        Take5Parser.ReadMove(move) switch
        {
            { Value: Take5Move.PlayCard card } => Seal(card.Face),
            { Ok: true } => move,
            var unreadable => unreadable.Refusal,
        };

    private static Move MoveOf(BlindStep step) => new(BlindTake5Rules.StepVerb, step.ToString());

    private Result<Move> Seal(int face)
    {
        if (rules.RefuseCard(seat) is { } refusal)
        {
            return refusal;
        }

        if (Hand is not { } hand)
        {
            return Refusal.OutOfOrder("your hand was spoiled in the deal, and the deck is being checked");
        }

        if (!hand.Contains(face))
        {
            return Placing.NotInHand(face, hand);
        }

        int position = Positions![face];
        return MoveOf(Holder.Sign($"seal {Round.SealOf(seat, position, Holder.Secret.KeyFor(position))}"));
    }
}
