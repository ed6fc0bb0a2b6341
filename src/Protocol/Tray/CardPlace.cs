namespace Fairdice.Protocol.Tray;

/// <summary>Where a card is, once it has left its deck.</summary>
internal enum CardPlace
{
    Hand,
    Shown,
    Discarded,
    Turned,
}
