using Fairdice.Engine.Rules;
using Fairdice.Engine.Tables;

namespace Fairdice.Host.Storage;

/// <summary>
/// What outlives the process. Every method blocks, so none is called on a socket's thread; only the journal's thread
/// commits.
/// </summary>
internal interface IStore : IDocuments, IDisposable
{
    StoredTables Tables { get; }

    IStoredSessions Sessions { get; }

    /// <summary>The room left on the store's disk, if it can tell.</summary>
    long? FreeBytes { get; }

    /// <summary>Makes all of the writes durable, or none.</summary>
    void Commit(IReadOnlyList<StoreWrite> writes);

    /// <summary>The server's Ed25519 private key. The first call keeps <paramref name="fresh"/> for good.</summary>
    byte[] LoadSigningKey(byte[] fresh);

    /// <summary>The ID of a name's latest receipt, whoever may read it.</summary>
    string? FindLatestReceiptId(string game);

    /// <summary>The ID of a name's latest receipt that was listed, or whose table the session was at.</summary>
    string? FindReadableReceiptId(string game, StoredSession? asker);

    /// <summary>Null if there is no such receipt.</summary>
    int? ReceiptLength(string id);

    /// <summary>A stretch of a receipt's file, or as much of that as there is.</summary>
    byte[] ReadReceipt(string id, int offset, int count);

    bool HasReceiptsBefore(DateTimeOffset closed);

    /// <summary>A table's ledger from one number on, in order. <paramref name="id"/> is in lower case.</summary>
    IReadOnlyList<LedgerEntry> ReadLedger(string id, long from, int most);

    /// <summary>The highest number in a table's ledger, or 0.</summary>
    long LedgerLength(string id);

    /// <summary>In the order of their keys.</summary>
    IReadOnlyList<DocumentInfo> ListDocuments(string kind, string afterKey, int most);

    long CountDocumentBytes(string kind);
}
