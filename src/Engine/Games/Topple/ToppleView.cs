using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>A topple table. A bot answers with a position, as in <c>$"move {view.LegalMoves[0]}"</c>.</summary>
public sealed class ToppleView : GameView
{
    private readonly ToppleNarration _narration;
    private Board? _board;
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
                _board = Board.Read(layout.Values, layout.Owners);
                break;
            case ToppleLine.Turn turn when _board is not null:
                Turn = turn.Seat;
                break;
            case ToppleLine.Moved moved when _board?.Allows(moved.At, moved.TeamId) == true:
                _board = Board.After(moved.At, moved.TeamId);
                Turn = 0;
                _ownMoves += moved.Seat == Seat ? 1 : 0;
                break;
        }
    }

    internal override IEnumerable<string> Narrate(TableEvent line) => _narration.Tell(line);
}
