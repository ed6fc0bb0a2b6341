namespace Fairdice.Host.Doors.Binary.Rooms;

/// <summary>A player's standing to rejoin a running game.</summary>
internal sealed record Claim(Room Room, string Game, string Name, string ShownName);
