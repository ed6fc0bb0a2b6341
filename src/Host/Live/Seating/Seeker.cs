using Fairdice.Engine.Take5;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Seating;

/// <summary>
/// A player whose protocol cannot choose a table, and what the <see cref="Usher"/> is to find for it.
/// </summary>
/// <param name="seat">The player.</param>
/// <param name="rules">Its game.</param>
/// <param name="houseTable">The words of <c>new</c>, for when no table will have it.</param>
internal class Seeker(TableSeat seat, string rules, Terms houseTable)
{
    public TableSeat Seat => seat;

    public string Rules => rules;

    public Terms HouseTable => houseTable;

    /// <summary>Called each time that the answer is left to a host, who may take a while.</summary>
    public Action? WaitsForHost { get; init; }

    public virtual bool CanPlay(Terms terms) => !Take5Terms.AreBlind(terms);

    /// <summary>Null if there is no use in asking at that table.</summary>
    public virtual Task<SeatRequest?> AskAsync(string game, bool admitsAll) =>
        Task.FromResult<SeatRequest?>(seat.Ask(new SeatRequest(game, admitsAll)));

    /// <summary>Tried before the house opens a table.</summary>
    public virtual bool TrySitBetweenTables() => false;

    public virtual void NoteTurnedAway() { }
}
