using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Engine.Topple;

/// <summary>
/// Tells a topple table to a person. A player sees the board after their own move and before their next.
/// </summary>
internal sealed class ToppleNarration(ToppleView view, TableObserver table)
{
    private int _lastMover;

    public IEnumerable<string> Tell(TableEvent line) =>
        ToppleLine.Read(line) switch
        {
            ToppleLine.Player { TeamId: Teams.Spectator } player => [$"{player.Who} spectates."],
            ToppleLine.Player player => [$"{player.Who} plays {Teams.NameOf(player.TeamId)}."],
            ToppleLine.Gone gone when table.Size == 0 => [$"{gone.Who} has left."],
            ToppleLine.Presence presence => [$"{presence.Who} is {(presence.IsAway ? "away" : "back")}."],
            _ when !view.HasBoard => [],
            ToppleLine.Layout => ["The team that owns every tile wins.", .. BoardPicture.Legend],
            ToppleLine.Moved moved => Moved(moved),
            ToppleLine.Turn turn => Turn(turn.Seat),
            _ when line is TableEvent.GameLine { Verb: "board" } => Picture(),
            _ when line is TableEvent.Result && view.Board.Winner is { } team =>
            [
                .. Picture(),
                team == view.Team ? $"You win, as {Teams.NameOf(team)}." : $"Team {Teams.NameOf(team)} wins.",
            ],
            _ => [],
        };

    private string[] Moved(ToppleLine.Moved moved)
    {
        _lastMover = moved.Seat;
        return [$"{(moved.Seat == view.Seat ? "You" : table.NameOf(moved.Seat))} hit {moved.At}."];
    }

    private List<string> Turn(int seat)
    {
        bool isOwn = seat == view.Seat;
        bool showsBoard = isOwn || view.Seat == 0 || _lastMover == 0 || _lastMover == view.Seat;
        var told = showsBoard ? Picture() : [];
        told.Add(
            isOwn && view.LegalMoves is [var first, ..]
                ? $"Your turn, as {Teams.NameOf(view.Team)}. Type a move such as `move {first}`."
                : $"It is {table.NameOf(seat)}'s turn, as {Teams.NameOf(view.TeamOf(seat))}."
        );
        return told;
    }

    private List<string> Picture()
    {
        var teams = view.SeatTeams.Distinct().Order();
        var scores = teams.Select(team => $"{Teams.NameOf(team)} {view.Board.Scores[team]}");
        return [.. BoardPicture.Of(view.Board), $"Scores: {string.Join(", ", scores)}"];
    }
}
