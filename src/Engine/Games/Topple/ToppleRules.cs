using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>Whose turn it is, and what each move does to the <see cref="Board"/>.</summary>
internal sealed class ToppleRules(BoardTerms terms, IReadOnlyList<int> teams) : IRules
{
    private Board? _board;
    private int _turn;

    public IEnumerable<int> Awaited => _turn == 0 ? [] : [_turn];

    public bool IsOver => _board?.Winner is not null;

    public string Result => _board?.Winner is { } team ? Decimals.Write(team) : "-";

    public void Start(IReferee referee)
    {
        referee.Tell(new ToppleLine.SeatTeams(teams).Wire);
        if (terms.IsRandom)
        {
            referee.Draw("board");
        }
        else
        {
            Lay(terms.Board, referee);
        }
    }

    private static Board LayOut(Board blank, DrawRandom random) =>
        blank.WithValues(at => random.Below(blank.NeighbourCount(at)) + 1);

    public void TakeDraw(DrawRandom random, IReferee referee) => Lay(LayOut(terms.Board, random), referee);

    public Refusal? Apply(int seat, Move move, IReferee referee)
    {
        var command = ToppleCommand.Parse(move);
        if (command.Value is not ToppleCommand.Hit { At: var at })
        {
            return command.Refusal ?? Refusal.OutOfOrder($"`{move.Verb}` is for the lobby, and the game has begun");
        }

        if (_board is null || seat != _turn)
        {
            return Refusal.OutOfOrder(
                _turn == 0 ? "the board is not laid out yet" : $"it is seat {_turn}'s turn, not yours"
            );
        }

        int team = teams[seat - 1];
        if (!_board.Allows(at, team))
        {
            return Refusal.IllegalMove(WhyNotAllowed(_board, at, team));
        }

        _board = _board.After(at, team);
        referee.Tell(new ToppleLine.Moved(seat, at, team).Wire);
        PassTurn(_board, referee);
        return null;
    }

    public Move? StandInMove(int seat) => new ToppleCommand.Hit(_board!.MovesFor(teams[seat - 1]).First()).ToMove();

    public Result<IEnumerable<TableEvent.GameLine>> Answer(int seat, Move request)
    {
        if (request.Verb != "board" || !Names.Same(request.Arguments, "request"))
        {
            return Refusal.Syntax("topple answers only `board request`");
        }

        if (_board is null)
        {
            return Refusal.OutOfOrder("the board is not laid out yet");
        }

        string arguments = $"{_board.Values} {_board.Owners} {Decimals.Join(_board.Scores)}";
        return new[] { new TableEvent.GameLine("board", arguments) };
    }

    private static string WhyNotAllowed(Board board, Position at, int team)
    {
        if (!board.Contains(at))
        {
            return $"{at} is off the board, which runs from A1 to {new Position(board.Width - 1, board.Height - 1)}";
        }

        return $"{at} is {Teams.NameOf(board.OwnerAt(at))}'s; hit a tile that is neutral or {Teams.NameOf(team)}'s";
    }

    private void Lay(Board board, IReferee referee)
    {
        _board = board;
        referee.Tell(new ToppleLine.Layout(board.Values, board.Owners).Wire);
        PassTurn(board, referee);
    }

    private void PassTurn(Board board, IReferee referee)
    {
        if (IsOver)
        {
            _turn = 0;
            return;
        }

        var seatsInTurn = Enumerable.Range(_turn, teams.Count).Select(index => (index % teams.Count) + 1);
        _turn = seatsInTurn.FirstOrDefault(seat => board.HasMoveFor(teams[seat - 1]));
        if (_turn == 0)
        {
            referee.Fail("no player can move, since other teams own every tile of this board");
            return;
        }

        referee.Tell(new ToppleLine.Turn(_turn).Wire);
    }
}
