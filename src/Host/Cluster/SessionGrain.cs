using Orleans;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Decides who owns one name. What it knows is in the database, so a connection elsewhere keeps its session when this
/// grain's node dies.
/// </summary>
internal sealed class SessionGrain(SessionRows sessions, ClusterIndex index, Nodes nodes) : Grain, ISessionGrain
{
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

    public Task LeaveAsync(ConnectionId connection) => sessions.ReleaseAsync(Name, connection);

    private async Task<bool> IsFreeAsync(HeldSession? held)
    {
        bool isReserved = held?.Session.SecretHash is not null;
        bool isConnected = held?.Holder is { } holder && nodes.IsAlive(holder.Node);
        return !isReserved && !isConnected && await index.GamesOfAsync(Name) is [];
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
