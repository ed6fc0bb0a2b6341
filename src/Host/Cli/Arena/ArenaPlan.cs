using Fairdice.Engine.Games;
using Fairdice.Engine.Rules;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Arena;

/// <summary>One run of the arena, as its command line asks for it.</summary>
/// <param name="Kind">The game.</param>
/// <param name="Words">The tables' terms and settings.</param>
/// <param name="Entrants">Every game seats them all.</param>
internal sealed record ArenaPlan(GameKind Kind, Terms Words, IReadOnlyList<Entrant> Entrants)
{
    public required int Games { get; init; }

    /// <summary>What its servers and house bots can play.</summary>
    public required KnownGames Known { get; init; }

    /// <summary>How many games are played at once.</summary>
    public required int Lanes { get; init; }

    public required int DeadlineSeconds { get; init; }

    /// <summary>How long a program has to take its seat.</summary>
    public required int StartSeconds { get; init; }

    public ReceiptFolder? Receipts { get; init; }

    /// <summary>The entrants from seat 1. Each moves up a seat from one game to the next.</summary>
    public Entrant[] SeatingOf(int game) =>
        [.. Entrants.Select((_, index) => Entrants[(index + game - 1) % Entrants.Count])];
}
