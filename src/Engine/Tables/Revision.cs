namespace Fairdice.Engine.Tables;

/// <summary>
/// What a table does with its journal is part of the stored format, so a journal names the revision that wrote it.
/// Every difference between revisions is a property here, and no other code compares their numbers.
/// A revision can change the table alone: clients replay a game's moves and lines, so those need a new term.
/// </summary>
internal readonly record struct Revision(int Number)
{
    /// <summary>Format 1, whose journals name no revision.</summary>
    public static Revision First => new(1);

    public static Revision Latest => new(2);

    public bool IsKnown => Number >= First.Number && Number <= Latest.Number;

    /// <summary>While a house table's maker is away or has left, a seated player leads the lobby.</summary>
    public bool PassesOnTheLead => Number >= 2;

    /// <summary>A seated player with no connection holds up the start, and then loses the seat.</summary>
    public bool StartsOnlyWithThoseHere => Number >= 2;

    /// <summary>After one missed deadline, the house moves at once for a player who is away.</summary>
    public bool WaitsOnceForTheAbsent => Number >= 2;

    /// <summary>A move that would be misread is refused, such as <c>roll 2d6 + 3</c> at <c>rolls</c>.</summary>
    public bool RefusesMisreadMoves => Number >= 2;
}
