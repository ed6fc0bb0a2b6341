namespace Fairdice.Engine.Rules;

/// <summary>How a game came out, in a form that is the same for every game.</summary>
/// <param name="Scores">By seat, from seat 1.</param>
/// <param name="Winners">The winning seats; several in a tie.</param>
internal sealed record Standings(IReadOnlyList<double> Scores, IReadOnlyList<int> Winners);
