using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Rules;

/// <summary>
/// One game in play. It must be deterministic: each player's client and the verifier feed it the same moves and draws,
/// and expect the same lines. Seats count from 1.
/// </summary>
public interface IRules
{
    /// <summary>
    /// The seats whose move the game waits for. Each has a deadline, which rests while a draw is owed.
    /// </summary>
    IEnumerable<int> Awaited { get; }

    /// <summary>Whether the game has reached its end.</summary>
    bool IsOver { get; }

    /// <summary>How the game came out, in a few words for its <c>result</c> line and its receipt.</summary>
    string Result { get; }

    /// <summary>The seats that have won, once the game is over.</summary>
    IEnumerable<int> Winners => [];

    /// <summary>Begins the game, with every seat taken.</summary>
    void Start(IReferee referee);

    /// <summary>Makes a move. A refusal must come before any change and before any call on the referee.</summary>
    Refusal? Apply(int seat, Move move, IReferee referee);

    /// <summary>Takes the chance that the game asked for with <see cref="IReferee.Draw"/>.</summary>
    void TakeDraw(DrawRandom random, IReferee referee);

    /// <summary>
    /// The move that the house makes for an awaited seat that is late or gone. With none, the table fails.
    /// </summary>
    Move? StandInMove(int seat) => null;

    /// <summary>
    /// Refuses a move that is legal, but would do something other than what its player meant. Only a live table asks,
    /// since stored tables and receipts hold such moves.
    /// </summary>
    internal Refusal? RefuseMisreading(Move move) => null;

    /// <summary>
    /// Whether this move, or with none the draw that is owed, is sure to take only microseconds. A server runs anything
    /// else away from its sockets.
    /// </summary>
    internal bool IsQuick(Move? move) => false;

    /// <summary>Answers a <c>VERB request</c> without changing anything. Seat 0 is a spectator or the host.</summary>
    internal Result<IEnumerable<TableEvent.GameLine>> Answer(int seat, Move request) =>
        Refusal.Syntax($"this game has no `{request.Verb} request`");
}
