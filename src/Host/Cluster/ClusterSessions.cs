using Fairdice.Host.Live.Sessions;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Fairdice.Protocol;
using Orleans;

namespace Fairdice.Host.Cluster;

/// <summary>
/// The sessions, wherever they are. Secrets and keys are hashed on the node that was sent them, and never travel
/// further.
/// </summary>
internal sealed class ClusterSessions(
    IGrainFactory grains,
    Nodes nodes,
    Connections connections,
    ClusterIndex index,
    SessionRows sessions,
    ITables tables,
    TableServices services,
    ServerSettings settings
) : ISessions
{
    public Task<Result<ServerLine.Welcome>> LoginAsync(Caller caller, string name, string? secret) =>
        GuardAsync(async () =>
        {
            if (Credentials.CheckName(name) is { } badName)
            {
                return badName;
            }

            var share = services.ShareOf(caller);
            if (secret is not null && await sessions.FindAsync(name) is { Session: { SecretHash: { } known } reserved })
            {
                return await Credentials.SecretMatchesAsync(secret, known, share)
                    ? await BeginAsync(caller, reserved.Name, known, reserved.Since)
                    : Credentials.Taken(name);
            }

            if (CheckRoom(isReserving: secret is not null) is { } noRoom)
            {
                return noRoom;
            }

            string? secretHash = secret is null ? null : await Credentials.HashSecretAsync(secret, share);
            return await BeginAsync(caller, name, secretHash, ownedSince: null);
        });

    public Task<Result<ServerLine.Welcome>> AssignAsync(Caller caller, string? wish = null) =>
        GuardAsync(async () =>
        {
            if (CheckRoom(isReserving: false) is { } noRoom)
            {
                return noRoom;
            }

            using var wished = Credentials.NamesLike(wish).GetEnumerator();
            while (true)
            {
                string name = wished.MoveNext() ? wished.Current : Credentials.Guest(await sessions.NextGuestAsync());
                var welcome = await BeginAsync(caller, name, secretHash: null, ownedSince: null);
                if (welcome.Refusal?.Code != ErrorCodes.NameTaken)
                {
                    return welcome;
                }
            }
        });

    public Task<Result<ServerLine.Welcome>> RejoinAsync(Caller caller, string? name, string key) =>
        GuardAsync(async () =>
        {
            string keyHash = Credentials.HashKey(key);
            string? owner = name ?? await sessions.FindNameAsync(keyHash);
            if (owner is null)
            {
                return Credentials.BadKey;
            }

            var session = await CallAsync(() => GrainOf(owner).RejoinAsync(connections.Of(caller).Id, keyHash));
            return session is null ? Credentials.BadKey : Welcome(caller, session, key.ToUpperInvariant());
        });

    public async Task<bool> IsConnectedAsync(string name) =>
        await nodes.RetryAsync(() => sessions.FindAsync(name)) is { Holder: { } holder } && nodes.IsAlive(holder.Node);

    public async Task LeaveAsync(Caller caller)
    {
        caller.IsGone = true;
        var connection = connections.Of(caller).Id;
        var leavingTables = tables.LeaveAsync(caller);
        if (caller.Session is not null)
        {
            await nodes.TryAsync(() => GrainOf(caller.Name).LeaveAsync(connection, caller.GivesUpName));
        }

        await leavingTables;
    }

    private static async Task<Result<ServerLine.Welcome>> GuardAsync(Func<Task<Result<ServerLine.Welcome>>> call)
    {
        try
        {
            return await call();
        }
        catch (IOException)
        {
            return Journal.Unavailable;
        }
    }

    private ISessionGrain GrainOf(string name) => grains.GetGrain<ISessionGrain>(PostgresDatabase.KeyOf(name));

    private Task<SessionData?> CallAsync(Func<Task<SessionData?>> call) =>
        nodes.RetryAsync(call, isPointless: () => services.Journal.IsFailing);

    private Refusal? CheckRoom(bool isReserving)
    {
        int limit = settings.Get(isReserving ? Limits.ReservedNames : Limits.Sessions);
        long count = isReserving ? index.Totals.ReservedNames : index.Totals.Sessions;
        return count < limit ? null : Credentials.NoRoom(limit, isReserving);
    }

    private async Task<Result<ServerLine.Welcome>> BeginAsync(
        Caller caller,
        string name,
        string? secretHash,
        DateTimeOffset? ownedSince
    )
    {
        string key = Convert.ToHexString(caller.KeyFor?.Invoke(name) ?? services.Entropy.Bytes($"session {name}"));
        var wanted = new SessionData(
            name,
            Credentials.HashKey(key),
            secretHash,
            ownedSince ?? services.Time.GetUtcNow(),
            Epoch: 0
        );
        var session = await CallAsync(() =>
            GrainOf(name).BeginAsync(connections.Of(caller).Id, wanted, isProved: ownedSince is not null)
        );
        return session is null ? Credentials.Taken(name) : Welcome(caller, session, key);
    }

    private ServerLine.Welcome Welcome(Caller caller, SessionData session, string key)
    {
        connections.Of(caller).Session = session;
        caller.Session = session.ToStored();
        return new ServerLine.Welcome(session.Name, key);
    }
}
