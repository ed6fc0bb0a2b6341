using System.Collections.Concurrent;
using System.Net;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Output;
using Microsoft.AspNetCore.Connections;

namespace Fairdice.Host.Live.Admin;

/// <summary>One socket of a door. It is also a feature of that socket.</summary>
internal sealed class Visit(string door, ConnectionContext socket)
{
    public string Door => door;

    public ConnectionContext Socket => socket;

    /// <summary>For work that belongs to no session.</summary>
    public Account Account => field ??= new();

    /// <summary>Behind a trusted proxy, that of the client whom the socket last served.</summary>
    public IPAddress? Address { get; set; } = (socket.RemoteEndPoint as IPEndPoint)?.Address;
}

/// <summary>
/// Who is on this server just now: each socket of every door, and each caller that has a name or can be told something.
/// </summary>
internal sealed class Visitors(TimeProvider time)
{
    // Time for a door's farewell to be sent, before the socket under it is cut.
    private static readonly TimeSpan Farewell = TimeSpan.FromMilliseconds(250);

    private readonly ConcurrentDictionary<Caller, DateTimeOffset> _callers = new();
    private readonly ConcurrentDictionary<Visit, bool> _sockets = new();

    public IEnumerable<PlayerRow> Players =>
        from pair in _callers
        where pair.Key is { Session: not null, IsGone: false }
        select new PlayerRow(
            pair.Key.Name,
            Show(pair.Key.Address),
            pair.Key.Session?.SecretHash is not null,
            pair.Value
        );

    public IEnumerable<AddressRow> Addresses =>
        _sockets
            .Keys.CountBy(visit => (Address: Show(visit.Address), visit.Door))
            .Select(group => new AddressRow(group.Key.Address, group.Key.Door, group.Value));

    /// <summary>False if the caller is known already.</summary>
    public bool Add(Caller caller) => _callers.TryAdd(caller, time.GetUtcNow());

    public void Remove(Caller caller) => _callers.TryRemove(caller, out _);

    /// <summary>Runs a door's handler, and knows of its socket meanwhile.</summary>
    public async Task WatchAsync(string door, ConnectionContext socket, ConnectionDelegate handler)
    {
        var visit = new Visit(door, socket);
        socket.Features.Set(visit);
        _sockets[visit] = true;
        try
        {
            await handler(socket);
        }
        finally
        {
            _sockets.TryRemove(visit, out _);
        }
    }

    /// <summary>Gives how many heard it.</summary>
    public int Announce(string text) => _callers.Keys.Count(caller => caller.Client.Announce(text));

    /// <summary>Gives how many connections were closed.</summary>
    public int Kick(Suspect suspect) => Close(suspect.Covers, CloseReason.Kicked);

    public int SendAllAway() => Close((_, _) => true, CloseReason.Stopping);

    private static string? Show(IPAddress? address) => address is null ? null : Suspect.Plain(address).ToString();

    private int Close(Func<string?, IPAddress?, bool> isMeant, CloseReason reason)
    {
        var callers = _callers.Keys.Where(caller => !caller.IsGone && isMeant(caller.Name, caller.Address)).ToList();
        var sockets = _sockets.Keys.Where(visit => isMeant(null, visit.Address)).ToList();
        foreach (var caller in callers)
        {
            caller.IsGone = true;
            caller.Client.Close(reason);
        }

        _ = CutAfterFarewellAsync(sockets);
        return Math.Max(callers.Count, sockets.Count);
    }

    private async Task CutAfterFarewellAsync(List<Visit> sockets)
    {
        await Task.Delay(Farewell);
        foreach (var visit in sockets.Where(_sockets.ContainsKey))
        {
            visit.Socket.Abort();
        }
    }
}
