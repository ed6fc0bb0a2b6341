namespace Fairdice.Protocol;

/// <summary>What happens once a player is admitted.</summary>
internal enum JoinMode
{
    /// <summary>The player sends a digest, or <c>digest trust</c>.</summary>
    Plain,

    /// <summary>The player gets a trusting seat at once.</summary>
    Trusting,

    /// <summary>A trusting seat, with the game also told in <c># </c> lines.</summary>
    Person,

    /// <summary>
    /// A tray's member who adds a secret to each roll, or a committed seat that can hold a blind deck.
    /// </summary>
    Checking,
}
