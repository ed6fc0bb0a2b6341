using Fairdice.Host.Live.Sessions;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Protocol;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Live.Admin;

/// <summary>
/// The sessions as doors get them, wherever they are kept: banned names stay out, and those who come in are noted.
/// </summary>
internal sealed class WatchedSessions(
    [FromKeyedServices(WatchedSessions.Inner)] ISessions sessions,
    HouseRules rules,
    Visitors visitors,
    ActivityLog activity
) : ISessions
{
    /// <summary>The key under which the sessions themselves are registered.</summary>
    public const string Inner = "sessions";

    public async Task<Result<ServerLine.Welcome>> LoginAsync(Caller caller, string name, string? secret) =>
        rules.CheckName(name) ?? await AdmitAsync(caller, sessions.LoginAsync(caller, name, secret));

    public async Task<Result<ServerLine.Welcome>> AssignAsync(Caller caller, string? wish = null)
    {
        if (rules.CheckName(Credentials.NamesLike(wish).FirstOrDefault()) is { } banned)
        {
            return banned;
        }

        return await AdmitAsync(caller, sessions.AssignAsync(caller, wish));
    }

    public async Task<Result<ServerLine.Welcome>> RejoinAsync(Caller caller, string? name, string key) =>
        rules.CheckName(name) ?? await AdmitAsync(caller, sessions.RejoinAsync(caller, name, key));

    public Task<bool> IsConnectedAsync(string name) => sessions.IsConnectedAsync(name);

    public Task LeaveAsync(Caller caller)
    {
        visitors.Remove(caller);
        return sessions.LeaveAsync(caller);
    }

    private async Task<Result<ServerLine.Welcome>> AdmitAsync(Caller caller, Task<Result<ServerLine.Welcome>> entering)
    {
        var welcome = await entering;
        if (!welcome.Ok)
        {
            return welcome;
        }

        // A key alone names nobody until it has been looked up, and a ban may have come meanwhile.
        bool isNewVisitor = visitors.Add(caller);
        if (rules.CheckName(caller.Name) is { } banned)
        {
            await (isNewVisitor ? LeaveAsync(caller) : sessions.LeaveAsync(caller));
            caller.Session = null;
            caller.IsGone = false;
            return banned;
        }

        activity.Entered(caller.Name, caller.Address);
        return welcome;
    }
}
