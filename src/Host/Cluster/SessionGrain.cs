using Orleans;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Decides who owns one name. What it knows is in the database, so a connection elsewhere keeps its session when this
/// grain's node dies.
/// </summary>
internal sealed class SessionGrain(SessionRows sessions, ClusterIndex index, Nodes nodes) : Grain, ISessionGrain
{
    // The session, as its last connection left it, that gave this name up. If that is forgotten, the name only waits.
    private SessionData? _givenUp;

    private string Name => this.GetPrimaryKeyString();

    public async Task<SessionData?> BeginAsync(ConnectionId connection, SessionData wanted, bool isProved)
    {
        var held = await sessions.FindAsync(Name);
        bool isRepeat = held?.Holder == connection && held.Session.KeyHash == wanted.KeyHash;
        bool isOwner = isProved && held?.Session.SecretHash == wanted.SecretHash;
        if (isRepeat || isOwner || await IsFreeAsync(held))
        {
            return await HandOverAsync(wanted, connection, held);
        }

        return null;
    }

    public async Task<SessionData?> RejoinAsync(ConnectionId connection, string keyHash)
    {
        var held = await sessions.FindAsync(Name);
        return held?.Session.KeyHash == keyHash ? await HandOverAsync(held.Session, connection, held) : null;
    }

    public async Task LeaveAsync(ConnectionId connection, bool givesUpName)
    {
        if (givesUpName && await sessions.FindAsync(Name) is { } held && held.Holder == connection)
        {
            _givenUp = held.Session;
        }

        await sessions.ReleaseAsync(Name, connection);
    }

    private async Task<bool> IsFreeAsync(HeldSession? held)
    {
        bool isReserved = held?.Session.SecretHash is not null;
        bool isConnected = held?.Holder is { } holder && nodes.IsAlive(holder.Node);
        bool isGivenUp = _givenUp is not null && _givenUp == held?.Session;
        return !isReserved && !isConnected && (isGivenUp || await index.GamesOfAsync(Name) is []);
    }

    private async Task<SessionData> HandOverAsync(SessionData session, ConnectionId connection, HeldSession? before)
    {
        var claimed = await sessions.ClaimAsync(session, connection, before?.Session.Epoch)
            ?? throw new IOException("the session changed hands meanwhile");
        if (before?.Holder is { } older && older != connection)
        {
            nodes.CourierTo(older.Node).Send(new ReplacedMail(older.Number));
        }

        return claimed;
    }
}
