using Orleans;

namespace Fairdice.Host.Cluster;

/// <summary>Decides who owns one name. What it knows is in the database, so a connection elsewhere keeps its session when this grain's node dies.</summary>
internal sealed class SessionGrain(ClusterIndex index, Nodes nodes) : Grain, ISessionGrain
{
    private string Name => this.GetPrimaryKeyString();

    public async Task<SessionData?> BeginAsync(ConnectionId connection, SessionData wanted, bool isProved)
    {
        var found = await index.FindSessionAsync(Name);
        var (session, owner) = found.GetValueOrDefault();
        bool isRepeat = owner == connection && session.KeyHash == wanted.KeyHash;
        bool isFree =
            session?.SecretHash is null
            && (owner is null || !nodes.IsAlive(owner.Node))
            && (await index.GamesOfAsync(Name)).Count == 0;
        return isRepeat || isFree || (isProved && session?.SecretHash == wanted.SecretHash)
            ? await HandOverAsync(wanted, connection, found)
            : null;
    }

    public async Task<SessionData?> RejoinAsync(ConnectionId connection, string keyHash) =>
        await index.FindSessionAsync(Name) is { } found && found.Session.KeyHash == keyHash
            ? await HandOverAsync(found.Session, connection, found)
            : null;

    public Task LeaveAsync(ConnectionId connection) => index.ReleaseAsync(Name, connection);

    private async Task<SessionData> HandOverAsync(
        SessionData session,
        ConnectionId connection,
        (SessionData Session, ConnectionId? Connection)? before
    )
    {
        var claimed = await index.ClaimAsync(session, connection, before?.Session.Epoch)
            ?? throw new IOException("the session changed hands meanwhile");
        if (before?.Connection is { } older && older != connection)
        {
            var courier = nodes.CourierTo(older.Node);
            courier.Add(new ReplacedMail(older.Number));
            courier.Flush();
        }

        return claimed;
    }
}
