using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Live.Seating.Parties;

/// <summary>Someone in a party, through whichever door, as binary clients know them.</summary>
/// <param name="name">The session's name.</param>
/// <param name="shownName">What binary clients call them.</param>
/// <param name="id">For version 0.2.0.</param>
/// <param name="shortId">For the versions before it.</param>
internal sealed class Player(string name, string shownName, int id, int shortId)
{
    public string Name => name;

    public string ShownName => shownName;

    public int Id => id;

    public int ShortId => shortId;

    /// <summary>A spectator's is the one to go back to.</summary>
    public int Team { get; set; }

    public bool IsSpectating { get; set; }

    public int ShownTeam => IsSpectating ? Teams.Spectator : Team;

    public bool IsAway { get; set; }

    /// <summary>Whether the party's present table has told of this player. Between two tables, none has.</summary>
    public bool IsAtTable { get; set; }

    /// <summary>
    /// Whether the player came through a binary door. After a restart nobody knows if it took its key, so it may try.
    /// </summary>
    public bool HasBadge { get; init; }

    /// <summary>The connection, if it is to this process.</summary>
    public IGuest? Guest { get; set; }

    public bool MayRejoin => HasBadge && !IsSpectating && Guest is null or { HasKey: true };
}
