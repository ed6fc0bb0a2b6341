using Fairdice.Engine.Fairness;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>A topple table. A bot answers with a position, as in <c>$"move {view.LegalMoves[0]}"</c>.</summary>
public sealed class ToppleView : GameView
{
    private readonly ToppleNarration _narration;
    private Board? _board;
    private Board? _audited;
    private int _ownMoves;

    internal ToppleView(TableObserver table)
        : base(table) => _narration = new ToppleNarration(this, table);

    /// <summary>The board now.</summary>
    /// <exception cref="InvalidOperationException">The game has not begun.</exception>
    public Board Board => _board ?? throw new InvalidOperationException("The board is not laid out yet.");

    /// <summary>Each seat's team, from seat 1.</summary>
    public IReadOnlyList<int> SeatTeams { get; private set; } = [];

    /// <summary>This player's team, or <see cref="Teams.Spectator"/>.</summary>
    public int Team => TeamOf(Seat);

    /// <summary>The seat that is to move, or 0.</summary>
    public int Turn { get; private set; }

    /// <summary>The tiles that this player may hit, row by row.</summary>
    public IReadOnlyList<Position> LegalMoves => [.. _board?.MovesFor(Team) ?? []];

    internal bool HasBoard => _board is not null;

    internal override bool AwaitsMove => Seat > 0 && Turn == Seat;

    internal override int MovesTaken => _ownMoves;

    internal int TeamOf(int seat) => seat > 0 && seat <= SeatTeams.Count ? SeatTeams[seat - 1] : Teams.Spectator;

    internal override void See(TableEvent line)
    {
        switch (ToppleLine.Read(line))
        {
            case ToppleLine.SeatTeams teams:
                SeatTeams = teams.BySeat;
                break;
            case ToppleLine.Layout layout:
                Lay(Board.Read(layout.Values, layout.Owners));
                break;
            case ToppleLine.Turn turn when _board is not null:
                Turn = turn.Seat;
                break;
            case ToppleLine.Moved moved when !IsLegal(moved):
                Fraud = $"seat {moved.Seat}'s move at {moved.At} is against the rules";
                break;
            case ToppleLine.Moved moved:
                _board = Board.After(moved.At, moved.TeamId);
                Turn = 0;
                _ownMoves += moved.Seat == Seat ? 1 : 0;
                break;
        }
    }

    internal override void Audit(int number, string purpose, DrawRandom random) =>
        _audited = BoardTerms.Read(Terms).Value is { } terms ? ToppleRules.LayOut(terms.Board, random) : null;

    internal override IEnumerable<string> Narrate(TableEvent line) => _narration.Tell(line);

    private bool IsLegal(ToppleLine.Moved moved)
    {
        bool isInTurn = moved.Seat == Turn && moved.TeamId == TeamOf(moved.Seat);
        return isInTurn && _board?.Allows(moved.At, moved.TeamId) == true;
    }

    private void Lay(Board? shown)
    {
        if (shown is null || _board is not null || !IsDue(shown))
        {
            Fraud = "the board is not the one that the terms and the draw give";
            return;
        }

        _board = shown;
    }

    private bool IsDue(Board shown)
    {
        bool IsShown(Board? board) => shown.Values == board?.Values && shown.Owners == board.Owners;

        if (BoardTerms.Read(Terms).Value is { IsRandom: false } terms)
        {
            return IsShown(terms.Board);
        }

        // A reader that does not check draws has to take a random board on trust.
        return !Table.IsAudited || IsShown(_audited);
    }
}
