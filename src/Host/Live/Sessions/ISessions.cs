using Fairdice.Host.Live.Tables;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Sessions;

/// <summary>
/// Who owns which name. Each call that succeeds sets the caller's session, and closes the connection that had it
/// before.
/// </summary>
internal interface ISessions
{
    Task<Result<ServerLine.Welcome>> LoginAsync(Caller caller, string name, string? secret);

    /// <summary>
    /// Gives a free name: <paramref name="wish"/> if it is valid and free, or one like it, or else <c>guest-N</c>.
    /// </summary>
    Task<Result<ServerLine.Welcome>> AssignAsync(Caller caller, string? wish = null);

    /// <summary>
    /// Takes a session over by its key. <see cref="ITables.RejoinAsync"/> then brings back its tables.
    /// </summary>
    Task<Result<ServerLine.Welcome>> RejoinAsync(Caller caller, string? name, string key);

    Task<bool> IsConnectedAsync(string name);

    /// <summary>Every connection ends with this, whether or not it had a session. It tells the tables too.</summary>
    Task LeaveAsync(Caller caller);
}
