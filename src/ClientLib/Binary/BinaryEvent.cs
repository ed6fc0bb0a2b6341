using Fairdice.Engine.Topple;
using Fairdice.Protocol.Topple;

namespace Fairdice.ClientLib.Binary;

/// <summary>
/// What a binary door tells a client. Game events are in order, and so are lobby events; the two travel on different
/// sockets.
/// </summary>
public abstract record BinaryEvent
{
    private BinaryEvent() { }

    /// <summary>Another player is in the lobby, or is back in the game.</summary>
    public sealed record PlayerJoined(int PlayerId, int Team, string Name) : BinaryEvent;

    /// <summary>Another player has left, or has lost the connection.</summary>
    public sealed record PlayerLeft(int PlayerId) : BinaryEvent;

    /// <summary>A player, perhaps this one, has another team or has become a spectator.</summary>
    public sealed record TeamChanged(int PlayerId, int Team) : BinaryEvent;

    /// <summary>Legacy doors only: the four characters with which the host would have values drawn.</summary>
    public sealed record TilesetChanged(string Characters) : BinaryEvent;

    /// <summary>A game begins on this board or, after a rejoin, goes on from it.</summary>
    public sealed record GameStarted(Board Board) : BinaryEvent;

    /// <summary>The server waits for <see cref="BinaryClient.MoveAsync"/>.</summary>
    public sealed record YourTurn(Board Board) : BinaryEvent;

    /// <summary>A move was made, and left this board.</summary>
    public sealed record Moved(Position At, int Team, Board Board) : BinaryEvent;

    /// <summary>The players are back in their lobby. A game that was cut short has no winner.</summary>
    public sealed record GameEnded(int? Winner) : BinaryEvent;
}
