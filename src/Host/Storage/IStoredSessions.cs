namespace Fairdice.Host.Storage;

/// <summary>What a store can say of its sessions. Every method blocks, and sees only what has been committed.</summary>
internal interface IStoredSessions
{
    StoredSession? Find(string name);

    StoredSession? FindByKey(string keyHash);

    /// <summary>The sessions without a reserved name that were last in use by some time, longest idle first.</summary>
    IReadOnlyList<IdleSession> IdleSince(DateTimeOffset time, int most);

    (long Plain, long Reserved) Count();
}

internal sealed record IdleSession(string Name, bool HasSeat);
