using Fairdice.Engine.Tables;
using Fairdice.Protocol;

namespace Fairdice.Host.Storage;

/// <summary>
/// One change to the store. Each is safe to commit twice, since a commit that reported failure may yet have happened.
/// </summary>
internal abstract record StoreWrite
{
    private const int RowBytes = 64;

    /// <summary>Set in a cluster, where the writer may turn out not to own its table.</summary>
    public Lease? Lease { get; init; }

    /// <summary>About how much it adds to the store.</summary>
    public long Bytes =>
        RowBytes
        + this switch
        {
            Append append => append.Entry.Length,
            SavePage save => save.Page.Text.Length,
            PutLedger put => put.Entry.Text.Length,
            SaveReceipt save => save.Receipt.File.Length,
            SaveDocument save => save.Info.Bytes,
            _ => 0,
        };

    /// <summary>Entry 0 is the table's setup.</summary>
    internal sealed record Append(long Table, string Game, int Position, string Entry) : StoreWrite
    {
        /// <summary>Whether the table has closed with this entry, which frees its name.</summary>
        public bool Closes { get; init; }

        /// <summary>Whether the entry is a command, and not something that the server noticed.</summary>
        public bool IsCommand { get; init; }

        /// <summary>In a cluster, names the command behind the entry, so that a retry of it is known.</summary>
        public string? Ticket { get; init; }
    }

    /// <summary>Writes a table's card, and what <c>list</c> shows of it.</summary>
    internal sealed record Mark(TableCard Card, TableListing? Listing = null) : StoreWrite
    {
        /// <summary>The length of the journal that the card is true for.</summary>
        public int? Entries { get; init; }
    }

    /// <summary>A name has a replay at a table.</summary>
    internal sealed record Enrol(long Table, string Game, string Name) : StoreWrite;

    internal sealed record Unseat(long Table, string Name) : StoreWrite;

    internal sealed record SavePage(long Table, ScrollPage Page) : StoreWrite;

    /// <summary>
    /// Adds or replaces an entry in the ledger of the table whose receipt has, or will have, that ID.
    /// </summary>
    internal sealed record PutLedger(string Id, LedgerEntry Entry) : StoreWrite;

    /// <summary>Drops the entries that a checkpoint stands for.</summary>
    internal sealed record TrimJournal(long Table, int From, int Before) : StoreWrite;

    /// <summary>Drops all of a table but its receipt and its ledger.</summary>
    internal sealed record DropJournals(IReadOnlyList<long> Tables) : StoreWrite;

    internal sealed record SaveReceipt(StoredReceipt Receipt) : StoreWrite;

    /// <summary>Drops the oldest receipts with their ledgers, but no more than one commit can do quickly.</summary>
    internal sealed record DropReceipts(DateTimeOffset ClosedBefore) : StoreWrite
    {
        public const int MostReceipts = 200;
        public const int MostLedgerEntries = 5000;
    }

    internal sealed record SaveSession(StoredSession Session) : StoreWrite;

    /// <summary>Notes when a session was last in use.</summary>
    internal sealed record TouchSession(string Name, DateTimeOffset Time) : StoreWrite;

    /// <summary>Drops a session, unless it has a seat.</summary>
    internal sealed record DropSession(string Name) : StoreWrite;

    /// <summary>Drops every document of the kind whose key or alias is the reference.</summary>
    internal sealed record DropDocument(string Kind, string Reference) : StoreWrite;

    internal sealed record SaveDocument(DocumentInfo Info, string Text) : StoreWrite;
}

/// <summary>
/// One claim to speak for a table. When an append under it finds its position taken, it is lost, and nothing more is
/// written under it.
/// </summary>
internal sealed class Lease
{
    private readonly TaskCompletionSource _lost = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Lost => _lost.Task;

    public bool IsLost => Lost.IsCompleted;

    public void Lose() => _lost.TrySetResult();
}

/// <param name="Id">Its ID.</param>
/// <param name="Game">Its table's name.</param>
/// <param name="Closed">By the real clock, even on an insecure server.</param>
/// <param name="IsListed">Whether anyone may ask for it by the table's name.</param>
/// <param name="People">Who else may, with a space between names.</param>
/// <param name="File">The signed JSON.</param>
internal sealed record StoredReceipt(
    string Id,
    string Game,
    DateTimeOffset Closed,
    bool IsListed,
    string People,
    byte[] File
);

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
