namespace Fairdice.Host.Cli.Arena;

/// <summary>What a run found. <c>--json</c> prints these members, so their names are a promise.</summary>
/// <param name="Rules">The game.</param>
/// <param name="Terms">The tables' complete terms. Null if no game ended.</param>
/// <param name="Games">All that were played: those finished, forfeited and failed.</param>
/// <param name="Finished">Played to the end.</param>
/// <param name="Forfeited">Ended by a bot that crashed, stalled or left.</param>
/// <param name="Failed">Failed through no bot's fault. They count for nobody.</param>
/// <param name="FirstFailure">Why one of those did.</param>
/// <param name="HasWinners">False for a game that nobody wins.</param>
/// <param name="Bots">In the order of the command line.</param>
internal sealed record ArenaReport(
    string Rules,
    string? Terms,
    int Games,
    int Finished,
    int Forfeited,
    int Failed,
    string? FirstFailure,
    bool HasWinners,
    IReadOnlyList<ArenaReport.Bot> Bots
)
{
    internal sealed record Bot(
        string Name,
        double? Wins,
        Estimate? WinRate,
        Estimate? Score,
        int Forfeits,
        Forfeit? FirstForfeit
    );

    internal sealed record Forfeit(int Game, string Cause);
}
