using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>
/// Tries each move, and takes the one that leaves its team the most tiles that no enemy can topple onto.
/// </summary>
internal sealed class CarefulBot : Bot<ToppleView>
{
    // House bots run under their table's lock, and a large board has hundreds of moves that each cost a pass over it.
    private const int MovesTried = 32;

    public override string ChooseMove(ToppleView view)
    {
        var board = view.Board;
        int team = view.Team;
        var moves = view.LegalMoves.ToArray();
        Random.Shuffle(moves);
        var urgentFirst = moves.OrderByDescending(at => board.IsFull(at) && IsThreatened(board, at, team));
        return $"move {urgentFirst.Take(MovesTried).MaxBy(at => Worth(board.After(at, team), team))}";
    }

    private static bool IsEnemy(int owner, int team) => owner != team && owner != Teams.Neutral;

    private static bool IsThreatened(Board board, Position at, int team) =>
        board.NeighboursOf(at).Any(other => IsEnemy(board.OwnerAt(other), team) && board.IsFull(other));

    private static int Worth(Board board, int team) =>
        board.Winner == team ? int.MaxValue : board.Positions.Sum(at => Worth(board, at, team));

    // A full tile counts double either way: it is a weapon, and in an enemy's cascade it takes its neighbours with it.
    private static int Worth(Board board, Position at, int team)
    {
        if (board.OwnerAt(at) == Teams.Neutral)
        {
            return 0;
        }

        int worth = (board.ValueAt(at) + 1) * (board.IsFull(at) ? 2 : 1);
        bool isSafelyOurs = board.OwnerAt(at) == team && !IsThreatened(board, at, team);
        return isSafelyOurs ? worth : -worth;
    }
}
