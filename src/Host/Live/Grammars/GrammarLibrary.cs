using System.Data.Common;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Host.Live.Grammars;

/// <summary>The server's grammars, for any door. All of its work happens away from the caller's thread.</summary>
internal sealed class GrammarLibrary(IStore store, Journal journal, ServerSettings settings) : IDisposable
{
    // One at a time, so that the store's limit holds and uploads never take more than one core from the tables.
    private readonly SemaphoreSlim _publishing = new(1);

    /// <summary>By HASH, MD5 or bundled name, in any case.</summary>
    public Task<Result<Grammar>> FindAsync(string reference) => ReadAsync(() => GrammarShelf.Find(reference, store));

    /// <summary>A page of published grammars in the order of their hashes. The first page has the bundled ones before them.</summary>
    public Task<Result<List<GrammarInfo>>> ListAsync(string? afterHash, int most) =>
        ReadAsync<List<GrammarInfo>>(() =>
        {
            var bundled = GrammarShelf
                .Bundled.Where(_ => afterHash is null)
                .Select(entry => GrammarCache.Parse(entry.Source).Value!.Info with { Name = entry.Name });
            return bundled
                .Concat(
                    store
                        .ListDocuments(GrammarShelf.DocumentKind, afterHash?.ToLowerInvariant() ?? "", most)
                        .Select(InfoOf)
                )
                .Take(most)
                .ToList();
        });

    /// <summary>Takes a file as it was saved. Once this has given the grammar, it is on disk.</summary>
    public async Task<Result<Grammar>> PublishAsync(byte[] saved)
    {
        await _publishing.WaitAsync();
        try
        {
            var vetted = await Task.Run(() => GrammarShelf.Vet(saved));
            return vetted.Ok ? await Task.Run(() => SaveAsync(vetted.Value)) : vetted;
        }
        catch (DbException)
        {
            return Journal.Unavailable;
        }
        finally
        {
            _publishing.Release();
        }
    }

    public void Dispose() => _publishing.Dispose();

    private static GrammarInfo InfoOf(DocumentInfo document)
    {
        string[] summary = document.Summary.Split(' ', 2);
        return new GrammarInfo(document.Key, document.Alias, Decimals.Read(summary[0]) ?? 1, summary[^1]);
    }

    private static async Task<Result<T>> ReadAsync<T>(Func<Result<T>> read)
        where T : class
    {
        try
        {
            return await Task.Run(read);
        }
        catch (DbException)
        {
            return Journal.Unavailable;
        }
    }

    private async Task<Result<Grammar>> SaveAsync(Grammar grammar)
    {
        var source = grammar.Source;
        if (
            GrammarShelf.FindBundled(source.Hash) is not null
            || store.FindDocument(GrammarShelf.DocumentKind, source.Hash) is not null
        )
        {
            return grammar;
        }

        // A row costs this much however short its text is.
        const int LeastBytes = 1024;
        int bytes = Math.Max(source.Bytes, LeastBytes),
            megabytes = settings.Get(GrammarSettings.StorageMegabytes);
        if (store.CountDocumentBytes(GrammarShelf.DocumentKind) + bytes > (long)megabytes << 20)
        {
            return Refusal.Limit(
                $"this server keeps at most {megabytes} MiB of grammars, and has no room for this one"
            );
        }

        var document = new DocumentInfo(
            GrammarShelf.DocumentKind,
            source.Hash,
            source.Md5,
            $"{grammar.Roles} {grammar.Title}",
            bytes
        );
        return await journal.SaveAsync(new StoreWrite.SaveDocument(document, source.Text))
            ? grammar
            : Journal.Unavailable;
    }
}
