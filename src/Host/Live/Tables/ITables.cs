using Fairdice.Protocol;

namespace Fairdice.Host.Live.Tables;

/// <summary>
/// The doors' only way to the tables. What a table has to say, its errors too, goes to the caller's <see
/// cref="Output.IClient"/>.
/// A connection awaits each call before it makes the next.
/// </summary>
internal interface ITables
{
    /// <summary>Completes when the command has its place in line, which may be before it is answered.</summary>
    ValueTask SubmitAsync(Caller caller, string game, TableCommand command);

    /// <summary>
    /// True when everything submitted so far has been answered, and false if the store is holding that up.
    /// </summary>
    Task<bool> SettleAsync();

    /// <summary>
    /// Opens a house table and gives its name. A table without a maker starts only when it is full, and ends when its
    /// lobby empties.
    /// </summary>
    /// <param name="maker">Who may <c>start</c> it.</param>
    /// <param name="rules">Its game.</param>
    /// <param name="options">The words of <c>new</c>.</param>
    /// <param name="fillWithBots">As <c>play</c> does.</param>
    Task<Result<string>> CreateAsync(Caller? maker, string rules, Terms options, bool fillWithBots = false);

    /// <summary>Sends the table's public lines so far, and from then on.</summary>
    Task<Refusal?> WatchAsync(Caller caller, string game);

    /// <summary>
    /// Replays each of the session's tables to the caller, which from then on gets their lines. Gives how many there
    /// were.
    /// </summary>
    Task<int> RejoinAsync(Caller caller);

    /// <summary>The connection has ended. Its seats stay.</summary>
    Task LeaveAsync(Caller caller);

    /// <summary>Ends a table for the operator. Null once that is on disk.</summary>
    Task<Refusal?> EndAsync(string game);

    /// <summary>Public tables in the order of their names.</summary>
    Task<IReadOnlyList<TableListing>> ListAsync(string? rules, string? after, int most);

    /// <summary>The public tables of one game that still take players, oldest first.</summary>
    Task<IReadOnlyList<TableListing>> ListOpenAsync(string rules);
}
