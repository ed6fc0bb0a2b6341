using Fairdice.Protocol;

namespace Fairdice.ClientLib.Checking;

/// <summary>
/// What a player has asked of a table. Whatever the table does in that player's name must be found here.
/// </summary>
internal sealed class Intent(string name)
{
    private readonly List<string> _unshownMoves = [];

    public string Name => name;

    /// <summary>
    /// The words with which this player made the table, <c>rules=</c> among them. Null if it only joined.
    /// </summary>
    public Terms? Terms { get; init; }

    public bool WantsToLeave { get; set; }

    public bool WantsToSpectate { get; set; }

    /// <summary>
    /// Whether the lines are ones that passed before a restart, which has forgotten the moves behind them.
    /// </summary>
    public bool IsRereading { get; set; }

    public void Sent(string move) => _unshownMoves.Add(move);

    public void Refused(string move) => _unshownMoves.Remove(move);

    /// <summary>Strikes off the oldest move that was sent and fits, and says whether there was one.</summary>
    public bool Claim(Predicate<string> fits) =>
        IsRereading || (_unshownMoves.Find(fits) is { } move && _unshownMoves.Remove(move));
}
