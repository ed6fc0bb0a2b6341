using System.Text.RegularExpressions;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Topple;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>
/// Topple. The board is drawn before each person's move, and not for the house's, which comes at once.
/// </summary>
internal sealed partial class ToppleScene(TableObserver table) : Scene(table)
{
    private const string Introduction =
        "Hit a tile that is free (.) or yours: it gains 1 and is yours. A full one (!) topples onto its "
        + "neighbours. Own every tile to win.";

    private Position? _lastHit;

    public override string? Wanted => Table.AwaitsMove ? Teams.NameOf(View.Team) : null;

    private ToppleView View => (ToppleView)Table.View!;

    public override IEnumerable<Passage> Tell(TableEvent line)
    {
        if (line is TableEvent.Result)
        {
            return Table.View is ToppleView { HasBoard: true } ? Victory() : [];
        }

        switch (ToppleLine.Read(line))
        {
            case ToppleLine.Player { TeamId: Teams.Spectator } player:
                return [Passage.Say($"{Nicknames.Show(player.Who)} looks on.")];
            case ToppleLine.Player player:
                return [new Paragraph([$"{Nicknames.Show(player.Who)} plays ", Team(player.TeamId), "."])];
            case ToppleLine.Layout:
                return [Passage.Say(Introduction)];
            case ToppleLine.Moved moved:
                _lastHit = moved.At;
                return [Passage.Say($"{Does(moved.Seat, "hit")} {moved.At}.")];
            case ToppleLine.Turn turn when !Names.IsHouseBot(Table.NameOf(turn.Seat)) || Table.Seat == 0:
                return Look();
            default:
                return [];
        }
    }

    public override IEnumerable<Passage> Look()
    {
        if (Table.View is not ToppleView { HasBoard: true })
        {
            return [];
        }

        if (Table.AwaitsMove && View.LegalMoves is [var first, ..])
        {
            var hint = Paragraph.Mark($". Type a tile, such as `{first}`.", Ink.Plain);
            return [.. Picture(), new Paragraph(["Your turn, as ", Team(View.Team), .. hint])];
        }

        if (View.Turn == 0)
        {
            return Picture();
        }

        return
        [
            .. Picture(),
            new Paragraph([$"It is {NameOf(View.Turn)}'s turn, as ", Team(View.TeamOf(View.Turn)), "."]),
        ];
    }

    public override string? Interpret(string typed)
    {
        if (BareTile().Match(typed) is { Success: true } tile)
        {
            return $"move {tile.Groups[1]}{tile.Groups[2]}";
        }

        return StartsWithAny(typed, "move", "team", "spectate") ? typed : null;
    }

    [GeneratedRegex("^(?:hit +|play +)?([a-z]) ?([0-9]{1,2})$", RegexOptions.IgnoreCase)]
    private static partial Regex BareTile();

    private static Run Team(int team) => new(Teams.NameOf(team), ToppleBoard.InkOf(team));

    private List<Passage> Picture()
    {
        var teams = View.SeatTeams.Where(Teams.Plays).Distinct().Order();
        var scores = teams.SelectMany(team => new[] { " ", Team(team), Run.Unbroken($" {View.Board.Scores[team]}") });
        return [Passage.Blank, new ToppleBoard(View.Board, _lastHit), new Paragraph(["Points:", .. scores])];
    }

    private List<Passage> Victory() =>
        View.Board.Winner switch
        {
            null => [],
            int team when team == View.Team => [.. Picture(), Passage.Say("You win!", Ink.Good)],
            int team => [.. Picture(), new Paragraph(["Team ", Team(team), " wins."])],
        };
}
