using Fairdice.Host.Live.Sessions;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Fairdice.Protocol;
using Orleans;

namespace Fairdice.Host.Cluster;

/// <summary>The sessions, wherever they are. Secrets and keys are hashed on the node that was sent them, and never travel further.</summary>
internal sealed class ClusterSessions(
    IGrainFactory grains,
    Nodes nodes,
    Connections connections,
    ClusterIndex index,
    ITables tables,
    TableServices services,
    ServerSettings settings
) : ISessions
{
    public Task<Result<ServerLine.Welcome>> LoginAsync(Caller caller, string name, string? secret) =>
        GuardAsync(async () =>
        {
            var reserved =
                secret is not null && (await index.FindSessionAsync(name))?.Session is { SecretHash: not null } found
                    ? found
                    : null;
            var refusal = Credentials.CheckName(name)
                ?? (
                    reserved is null ? CheckRoom(isReserving: secret is not null)
                    : await Credentials.SecretMatchesAsync(secret!, reserved.SecretHash!) ? null
                    : Credentials.Taken(name)
                );
            return refusal
                ?? await BeginAsync(
                    caller,
                    reserved?.Name ?? name,
                    reserved?.SecretHash ?? (secret is null ? null : await Credentials.HashSecretAsync(secret)),
                    reserved?.Since
                );
        });

    public Task<Result<ServerLine.Welcome>> AssignAsync(Caller caller, string? wish = null) =>
        GuardAsync(async () =>
        {
            using var wished = Credentials.NamesLike(wish).GetEnumerator();
            while (true)
            {
                var welcome = CheckRoom(isReserving: false)
                    ?? await BeginAsync(
                        caller,
                        wished.MoveNext() ? wished.Current : Credentials.Guest(await index.NextGuestAsync()),
                        null,
                        null
                    );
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
            string? owner = name ?? await index.FindNameAsync(keyHash);
            var session = owner is null
                ? null
                : await CallAsync(() => GrainOf(owner).RejoinAsync(connections.Of(caller).Id, keyHash));
            return session is null ? Credentials.BadKey : Welcome(caller, session, key.ToUpperInvariant());
        });

    public async Task LeaveAsync(Caller caller)
    {
        caller.IsGone = true;
        var connection = connections.Of(caller).Id;
        await Task.WhenAll(
            tables.LeaveAsync(caller),
            caller.Session is null
                ? Task.CompletedTask
                : nodes.TryAsync(() => GrainOf(caller.Name).LeaveAsync(connection))
        );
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
        return (isReserving ? index.Totals.ReservedNames : index.Totals.Sessions) < limit
            ? null
            : Credentials.NoRoom(limit, isReserving);
    }

    private async Task<Result<ServerLine.Welcome>> BeginAsync(
        Caller caller,
        string name,
        string? secretHash,
        DateTimeOffset? ownedSince
    )
    {
        string key = Convert.ToHexString(services.Entropy.Bytes($"session {name}"));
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
        (connections.Of(caller).Session, caller.Session) = (session, session.ToStored());
        return new ServerLine.Welcome(session.Name, key);
    }
}
