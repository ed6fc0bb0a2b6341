using Fairdice.Engine.Rules;

namespace Fairdice.Host.Storage;

/// <summary>What outlives the process. Every method blocks, so none is called on a socket's thread; only the journal's thread commits.</summary>
internal interface IStore : IDocuments, IDisposable
{
    /// <summary>Makes all of the writes durable, or none.</summary>
    void Commit(IReadOnlyList<StoreWrite> writes);

    /// <summary>The server's Ed25519 private key. The first call keeps <paramref name="fresh"/> for good.</summary>
    byte[] LoadSigningKey(byte[] fresh);

    /// <summary>Every table's entries in order, oldest table first.</summary>
    IReadOnlyList<(long Table, List<string> Entries)> LoadJournals();

    IReadOnlyList<StoredSession> LoadSessions();

    /// <summary>The ID of a name's latest receipt, whoever may read it.</summary>
    string? FindLatestReceiptId(string game);

    /// <summary>A name's latest receipt that was listed, or whose table the session was at.</summary>
    byte[]? FindLatestReceipt(string game, StoredSession? asker);

    /// <summary>In the order of their keys.</summary>
    IReadOnlyList<DocumentInfo> ListDocuments(string kind, string afterKey, int most);

    long CountDocumentBytes(string kind);
}
