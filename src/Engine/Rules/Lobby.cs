using Fairdice.Protocol;

namespace Fairdice.Engine.Rules;

/// <summary>
/// A game's say in who sits where: teams, keys, spectating. It goes by name, since seats move until the start.
/// </summary>
internal class Lobby
{
    /// <summary>A move made before the start, by the host or by anyone admitted, seated or not.</summary>
    public virtual Refusal? Apply(string name, Move move, ILobbyTable table) =>
        Refusal.OutOfOrder($"the table has not started, so it cannot take `{move.Verb}`; wait for `size`");

    /// <summary>Why this player, who has just sent a digest, may not have a seat.</summary>
    public virtual Refusal? CheckSeat(string name) => null;

    /// <summary>A player has a seat for the first time. House bots get theirs last, as the table starts.</summary>
    public virtual void Joined(string name, ILobbyTable table) { }

    /// <summary>Someone admitted has left or was let go, before or after the start.</summary>
    public virtual void Left(string name, ILobbyTable table) { }

    /// <summary>A member's connection has gone or come back, before or after the start.</summary>
    public virtual void PresenceChanged(string name, bool isAway, ILobbyTable table) { }

    /// <summary>What the rules and the receipt are told of this player.</summary>
    public virtual Terms OptionsOf(string name) => Terms.Empty;
}

/// <summary>What a <see cref="Lobby"/> may ask of its table.</summary>
internal interface ILobbyTable
{
    string Game { get; }

    /// <summary>Whether this is the host, or the maker of a house table.</summary>
    bool IsHost(string name);

    /// <summary>Whether this is someone who was let in and has not left, with a seat or not.</summary>
    bool IsAdmitted(string name);

    /// <summary>Sends a line to every admitted member and spectator.</summary>
    void Tell(TableEvent.GameLine line);

    /// <summary>Sends a line to one member alone.</summary>
    void Tell(string name, TableEvent.GameLine line);

    /// <summary>Moves a player out of the seats, to follow the game as a member, or back into the last seat.</summary>
    Refusal? SetSpectating(string name, bool spectating);
}
