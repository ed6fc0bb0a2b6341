using Fairdice.Protocol.Tray;

namespace Fairdice.Engine.Tray;

/// <summary>Where a card is, once it has left its deck.</summary>
public enum TrayCardPlace
{
    /// <summary>In its holder's hand.</summary>
    Hand,

    /// <summary>Played face up from its holder's hand.</summary>
    Shown,

    /// <summary>Put away face down from its holder's hand.</summary>
    Discarded,

    /// <summary>Turned face up from the top of the deck.</summary>
    Turned,
}

/// <summary>
/// A card that has left its deck. <c>ToString</c> names it as <c>show</c> and <c>discard</c> take it.
/// </summary>
public sealed class TrayCard
{
    internal TrayCard(TrayLine.Card card, string? face = null)
    {
        Deck = card.DeckName;
        Position = card.Position;
        Place = Enum.Parse<TrayCardPlace>(card.Place.ToString());
        Holder = card.Holder;
        Face = card.Face ?? face;
    }

    /// <summary>The name of its deck.</summary>
    public string Deck { get; }

    /// <summary>Where the shuffle put it, from 1 at the top.</summary>
    public int Position { get; }

    /// <summary>Where it is now.</summary>
    public TrayCardPlace Place { get; }

    /// <summary>Who was dealt it. Null for a card that was turned.</summary>
    public string? Holder { get; }

    /// <summary>Null if this reader may not know it.</summary>
    public string? Face { get; }

    /// <inheritdoc/>
    public override string ToString() => Face ?? $"#{Position}";
}
