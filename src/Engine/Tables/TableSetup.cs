using Fairdice.Engine.Games;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

/// <summary>What a table is given when it is made. This and its inputs rebuild it exactly.</summary>
/// <param name="Game">The table's name.</param>
/// <param name="Host">Its host, or <c>house</c>.</param>
/// <param name="Secret">32 random bytes, from which all of the server's secrets at this table derive.</param>
internal sealed record TableSetup(string Game, string Host, byte[] Secret)
{
    /// <summary>Who may start a house table, if anyone.</summary>
    public string? Maker { get; init; }

    /// <summary>The receipt of the last table with this name.</summary>
    public string? Previous { get; init; }

    /// <summary>
    /// Set on an insecure server: the time that the seed and the receipt show, whatever the clock says.
    /// </summary>
    public DateTimeOffset? InsecureStamp { get; init; }

    /// <summary>The engine's behaviour when the table was made, which it keeps for life.</summary>
    public Revision Revision { get; init; } = Revision.Latest;

    /// <summary>The host, or at a house table its maker.</summary>
    public string? Opener => IsHouse() ? Maker : Host;

    /// <summary>What it may play. A journal does not hold this.</summary>
    public KnownGames Games { get; init; } = KnownGames.Standard;

    public bool IsHouse() => Host == Names.House;
}
