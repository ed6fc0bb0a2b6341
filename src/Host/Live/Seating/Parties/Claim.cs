namespace Fairdice.Host.Live.Seating.Parties;

/// <summary>A player's standing to rejoin a running game.</summary>
internal sealed record Claim(Party Party, string Game, string Name, string ShownName);
