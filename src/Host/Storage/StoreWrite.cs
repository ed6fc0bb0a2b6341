namespace Fairdice.Host.Storage;

/// <summary>One change to the store. Each is safe to commit twice, since a commit that reported failure may yet have happened.</summary>
internal abstract record StoreWrite
{
    /// <summary>Entry 0 is the table's setup.</summary>
    internal sealed record Append(long Table, string Game, int Position, string Entry) : StoreWrite;

    internal sealed record DropJournals(IReadOnlyList<long> Tables) : StoreWrite;

    internal sealed record SaveReceipt(StoredReceipt Receipt) : StoreWrite;

    internal sealed record DropReceipts(DateTimeOffset ClosedBefore) : StoreWrite;

    internal sealed record SaveSession(StoredSession Session) : StoreWrite;

    internal sealed record DropSession(string Name) : StoreWrite;

    internal sealed record SaveDocument(DocumentInfo Info, string Text) : StoreWrite;
}

/// <param name="Id">Its ID.</param>
/// <param name="Game">Its table's name.</param>
/// <param name="Closed">By the real clock, even on an insecure server.</param>
/// <param name="IsListed">Whether anyone may ask for it by the table's name.</param>
/// <param name="People">Who else may, with a space between names.</param>
/// <param name="File">The signed JSON.</param>
internal sealed record StoredReceipt(string Id, string Game, DateTimeOffset Closed, bool IsListed, string People, byte[] File);

/// <param name="Name">As its owner spells it.</param>
/// <param name="KeyHash">The SHA-256 of its key, so that a stolen database opens no session.</param>
/// <param name="SecretHash">Set for a reserved name.</param>
/// <param name="Since">When the name became this owner's.</param>
internal sealed record StoredSession(string Name, string KeyHash, string? SecretHash, DateTimeOffset Since);

/// <summary>A published document without its text.</summary>
/// <param name="Kind">Such as <c>grammar</c>.</param>
/// <param name="Key">Unique within its kind.</param>
/// <param name="Alias">Another way to find it. Where two share one, the older wins.</param>
/// <param name="Summary">What a listing shows.</param>
/// <param name="Bytes">The size of its text.</param>
internal sealed record DocumentInfo(string Kind, string Key, string Alias, string Summary, int Bytes);
