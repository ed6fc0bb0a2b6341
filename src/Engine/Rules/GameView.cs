using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Engine;

/// <summary>A game as one seat sees it, built only from the lines sent to that seat.</summary>
public abstract class GameView
{
    private protected GameView(TableObserver table) => Table = table;

    /// <summary>This player's seat, from 1. A spectator's is 0.</summary>
    public int Seat => Table.Seat;

    /// <summary>The players' names, from seat 1.</summary>
    public IReadOnlyList<string> Players => Table.Players;

    /// <summary>The terms that fix the game.</summary>
    public Terms Terms => Table.Terms;

    /// <summary>
    /// Whether the game wants this seat's move. It must turn true only once the view holds all that the move needs.
    /// </summary>
    internal abstract bool AwaitsMove { get; }

    /// <summary>
    /// Whether a checking client should send a waiting move now, rather than after more lines that are sure to come.
    /// </summary>
    internal virtual bool IsReadyForMoves => true;

    /// <summary>
    /// How many of this seat's moves the lines show as taken, the house's included. A client tells from this whether a
    /// move arrived.
    /// </summary>
    internal abstract int MovesTaken { get; }

    private protected TableObserver Table { get; }

    /// <summary>Takes each of the table's lines in order, from the seed on. It must skip what it cannot read.</summary>
    internal abstract void See(TableEvent line);

    /// <summary>
    /// What to show a person for a line that <see cref="See"/> has just taken: plain text, which the caller cleans.
    /// </summary>
    internal abstract IEnumerable<string> Narrate(TableEvent line);

    /// <summary>
    /// Lobby moves that a checking client sends ahead of its digest. It may send them again after a rejoin.
    /// </summary>
    internal virtual IEnumerable<Move> JoiningMoves(SecretSource secrets) => [];

    /// <summary>
    /// Turns what a player or a bot chose into what a checking client sends, such as the same move with a signature.
    /// </summary>
    internal virtual Move Prepare(Move move, SecretSource secrets) => move;
}
