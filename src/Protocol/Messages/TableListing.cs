namespace Fairdice.Protocol;

/// <summary>One public table, as <c>list</c> shows it.</summary>
/// <param name="Game">The table's name.</param>
/// <param name="Stage"><c>RAND</c> while it takes players, then <c>GENR</c> or <c>VERI</c>.</param>
/// <param name="Seated">The players who have a seat.</param>
/// <param name="Size">The most players that it will seat.</param>
/// <param name="Host">Who opened it, or <c>house</c>.</param>
/// <param name="Terms">The terms that fix its game.</param>
public sealed record TableListing(string Game, string Stage, int Seated, int Size, string Host, Terms Terms)
{
    /// <summary>Whether the table still takes players.</summary>
    public bool IsOpen => Stage == "RAND";

    /// <summary>The <c>table</c> line.</summary>
    public override string ToString() => $"table {Game} {Stage} {Seated}/{Size} {Host} {Terms}";
}
