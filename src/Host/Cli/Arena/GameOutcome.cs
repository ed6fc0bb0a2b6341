using Fairdice.Engine;
using Fairdice.Engine.Rules;

namespace Fairdice.Host.Cli.Arena;

/// <summary>How one of the arena's games came out.</summary>
/// <param name="Number">Counts from 1.</param>
/// <param name="Seating">The entrants from seat 1.</param>
/// <param name="Terms">The table's complete terms.</param>
/// <param name="ReceiptId">Its receipt's ID.</param>
/// <param name="Forfeits">What each seat that forfeited did.</param>
internal sealed record GameOutcome(
    int Number,
    IReadOnlyList<Entrant> Seating,
    string Terms,
    string ReceiptId,
    IReadOnlyDictionary<int, string> Forfeits
)
{
    /// <summary>Whether it was played to a fair end by its own players.</summary>
    public bool IsFinished { get; private init; }

    /// <summary>Null unless it was finished, and is a game that has winners.</summary>
    public Standings? Standings { get; private init; }

    /// <summary>Why it failed, where that was no player's fault.</summary>
    public string? Failure { get; private init; }

    public static GameOutcome Of(
        int number,
        IReadOnlyList<Entrant> seating,
        GameKind kind,
        Receipt receipt,
        IReadOnlyDictionary<int, string> forfeits
    )
    {
        bool isFinished = forfeits.Count == 0 && receipt.Verdict == Protocol.Verdict.Fair;
        return new GameOutcome(number, seating, receipt.Terms, receipt.Id, forfeits)
        {
            IsFinished = isFinished,
            Standings = isFinished ? kind.StandingsOf(receipt) : null,
            Failure = forfeits.Count == 0 ? receipt.Reason : null,
        };
    }

    /// <summary>
    /// A seat's part of the one win. Those who tie share it, and so do all who did not forfeit a game that someone did.
    /// </summary>
    public double WinOf(int seat)
    {
        if (Forfeits.Count > 0)
        {
            return Forfeits.ContainsKey(seat) ? 0 : 1.0 / (Seating.Count - Forfeits.Count);
        }

        var winners = Standings?.Winners ?? [];
        return winners.Contains(seat) ? 1.0 / winners.Count : 0;
    }
}
