using System.Data.Common;
using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Language;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Storage;
using Fairdice.Protocol;

namespace Fairdice.Host.Live.Grammars;

/// <summary>
/// The store's documents, as far as one client can afford the memory to have them read. That is taken from its share
/// before the reading begins.
/// </summary>
internal sealed class AffordableDocuments : IDocuments
{
    // A receipt is parsed whole, and its game is played again.
    private const int WeightOfReceiptByte = 12;

    private readonly IStore _store;
    private readonly Holding _holding;
    private Refusal? _refusal;

    private AffordableDocuments(IStore store, Holding holding)
    {
        _store = store;
        _holding = holding;
    }

    /// <summary>Runs work that reads documents, away from the caller's thread.</summary>
    public static async Task<Result<T>> ReadAsync<T>(IStore store, Share share, Func<IDocuments, Result<T>> read)
        where T : class
    {
        using var holding = new Holding(share);
        var documents = new AffordableDocuments(store, holding);
        try
        {
            var result = await Task.Run(() => read(documents));
            return documents._refusal ?? result;
        }
        catch (DbException)
        {
            return Journal.Unavailable;
        }
    }

    public string? FindDocument(string kind, string reference) =>
        _store.FindDocument(kind, reference) is { } text && TryTake(GrammarSource.WeightOf(text)) ? text : null;

    public byte[]? FindReceipt(string id) =>
        _store.ReceiptLength(id) is { } length && TryTake((long)length * WeightOfReceiptByte)
            ? _store.FindReceipt(id)
            : null;

    private bool TryTake(long bytes)
    {
        _refusal ??= _holding.TryResize(_holding.Bytes + bytes);
        return _refusal is null;
    }
}
