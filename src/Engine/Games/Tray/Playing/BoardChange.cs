using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray.Playing;

/// <summary>What one entry did to a board.</summary>
/// <param name="Cards">Those that it moved or, for an audit, all that had left the deck.</param>
/// <param name="Rounds">Those that it ended.</param>
internal sealed record BoardChange(IReadOnlyList<TrayLine.Card> Cards, IReadOnlyList<TrayRound> Rounds)
{
    public static BoardChange None { get; } = new([], []);

    /// <summary>Whether it rests on the server's word, being about a blind deck from before this reader came.</summary>
    public bool IsUnproved { get; init; }

    public SeenChange SeenWith(KnownFaces? faces) =>
        new([.. Cards.Select(card => new TrayCard(card, faces?.Of(card)))], Rounds) { IsUnproved = IsUnproved };
}

/// <summary>A <see cref="BoardChange"/> with the faces that one reader knows.</summary>
internal sealed record SeenChange(IReadOnlyList<TrayCard> Cards, IReadOnlyList<TrayRound> Rounds)
{
    public static SeenChange None { get; } = new([], []);

    public bool IsUnproved { get; init; }

    /// <summary>For an entry that has been checked against the board.</summary>
    public TrayEntry Onto(TrayEntry entry, Act act) =>
        entry with
        {
            Cards = Cards,
            Rounds = Rounds,
            State = IsUnproved ? TrayEntryState.Unchecked : entry.State,
            ProvesDeck = !IsUnproved && act is BoardAct.Audit or BlindAct { Outcome: "audited" },
        };
}
