using Fairdice.Engine.Topple;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Seating.Parties;

/// <summary>
/// A connection in a <see cref="Party"/>. Its door puts what it is told into bytes, under the party's lock.
/// </summary>
internal interface IGuest
{
    TableSeat Seat { get; }

    string ShownName { get; }

    /// <summary>Null until a party has taken the guest in.</summary>
    Party? Party { get; set; }

    /// <summary>Whether the client has its key, and so may come back.</summary>
    bool HasKey { get; }

    /// <summary>Completes with <see cref="Welcome"/>.</summary>
    Task Welcomed { get; }

    bool CanPlay(Terms terms);

    /// <summary>The move that records the guest at a table, under this id.</summary>
    Move Badge(int id);

    void Welcome(Player self, Roster roster, bool isBack);

    void TellRoster(Roster roster);

    /// <summary>The guest's wish to spectate, or to sit again, came to nothing.</summary>
    void TellUnmoved();

    /// <summary>A line of the running game, which the table has already seen.</summary>
    void TellLine(TableFollower table, TableEvent line, Player self);

    /// <param name="board">The game as it stands.</param>
    /// <param name="isOwnTurn">Null before the first turn.</param>
    void TellResumed(Board board, bool? isOwnTurn);

    /// <summary>The game has ended without a winner.</summary>
    void TellCutShort();

    void Flush();

    void EndSession();
}
