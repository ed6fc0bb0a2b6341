using Fairdice.Protocol;

namespace Fairdice.Host.Live.Seating.Parties;

/// <summary>What a party's next table is to be like.</summary>
/// <param name="LastGame">The table before it.</param>
/// <param name="Board">The terms of its board.</param>
/// <param name="Size">Its seats.</param>
/// <param name="Bots">How many of them the house takes.</param>
internal sealed record Rematch(string LastGame, Terms Board, int Size, int Bots);
