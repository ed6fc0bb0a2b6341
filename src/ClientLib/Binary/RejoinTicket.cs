namespace Fairdice.ClientLib.Binary;

/// <summary>
/// All that it takes to get a seat back in a running game. Whoever has it has the seat, so store it as a secret.
/// </summary>
/// <param name="PlayerId">The player's id.</param>
/// <param name="Team">The player's team, which a rejoin does not tell again.</param>
/// <param name="Sid">What pairs the second socket.</param>
/// <param name="Key">In hex. <c>rejoin KEY</c> on the text door takes it too.</param>
public sealed record RejoinTicket(int PlayerId, int Team, int Sid, string Key)
{
    /// <summary>Names the player, and never the key.</summary>
    public override string ToString() => $"a ticket for player {PlayerId}";
}
