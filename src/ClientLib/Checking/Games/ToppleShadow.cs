using Fairdice.Engine.Rules;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.ClientLib.Checking.Games;

/// <summary>Nothing is hidden at topple, so each line is proved as it comes.</summary>
internal sealed class ToppleShadow(TableObserver table, Ruleset ruleset) : Shadow(table, ruleset)
{
    public static readonly string[] Verbs = ["teams", "layout", "turn", "moved"];

    protected override IReadOnlyList<Terms> OptionsShownBy(TableEvent first) =>
        ToppleLine.Read(first) is ToppleLine.SeatTeams teams
            ? [.. teams.BySeat.Select(team => Terms.Empty.With("team", team))]
            : [];

    protected override (int Seat, string Move)? MoveShownBy(TableEvent line) =>
        ToppleLine.Read(line) is ToppleLine.Moved moved ? (moved.Seat, $"move {moved.At.X} {moved.At.Y}") : null;
}
