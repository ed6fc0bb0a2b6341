using System.Data.Common;
using Fairdice.Engine.Story;
using Fairdice.Engine.Story.Language;
using Fairdice.Engine.Story.Language.Warnings;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Fairdice.Protocol.Story;

namespace Fairdice.Host.Live.Grammars;

/// <summary>The server's grammars, for any door. All of its work happens away from the caller's thread.</summary>
internal sealed class GrammarLibrary(IStore store, Journal journal, ServerBudget budget, ServerSettings settings)
    : IDisposable
{
    // A row costs this much however short its text is.
    private const int LeastBytes = 1024;

    // One at a time, so that the store's limit holds and uploads never take more than one core from the tables.
    private readonly SemaphoreSlim _publishing = new(1);

    /// <summary>By HASH, MD5 or name, in any case.</summary>
    public async Task<Result<Grammar>> FindAsync(string reference, Share? share = null)
    {
        var payer = share ?? budget.House;
        using var turn = await payer.TakeTurnAsync();
        return await AffordableDocuments.ReadAsync(store, payer, documents => GrammarShelf.Find(reference, documents));
    }

    /// <summary>
    /// A page of published grammars in the order of their hashes. The first page has the bundled ones before them.
    /// </summary>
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
    public Task<Result<Grammar>> PublishAsync(ReadOnlyMemory<byte> saved, Share share) =>
        OneAtATimeAsync(async () =>
        {
            var source = GrammarSource.Read(saved.Span);
            using var holding = new Holding(share);
            if ((source.Refusal ?? holding.TryResize(source.Value!.Weight)) is { } refusal)
            {
                return refusal;
            }

            var vetted = GrammarShelf.Vet(source.Value!);
            return vetted.Ok ? await SaveAsync(vetted.Value, share) : vetted;
        });

    /// <summary>Gives a published grammar the name wished for, or one like it if that is another grammar's.</summary>
    public Task<Result<GrammarInfo>> NameAsync(string reference, string wish, Share share) =>
        OneAtATimeAsync(async () =>
        {
            if (!GrammarNames.IsValidWish(wish))
            {
                return Refusal.Syntax($"a grammar's name is {GrammarNames.Rule}");
            }

            var found = await FindAsync(reference, share);
            return found.Ok ? await SaveNameAsync(found.Value.Info, wish.ToLowerInvariant(), share) : found.Refusal;
        });

    /// <summary>Finding them takes as long as a parse, so it waits its turn like one.</summary>
    public Task<Result<List<string>>> WarningsAsync(string reference, Share share) =>
        OneAtATimeAsync<List<string>>(async () =>
        {
            var found = await FindAsync(reference, share);
            return found.Ok ? GrammarWarnings.Of(found.Value).ToList() : found.Refusal;
        });

    public void Dispose() => _publishing.Dispose();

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

    private async Task<Result<T>> OneAtATimeAsync<T>(Func<Task<Result<T>>> work)
        where T : class
    {
        await _publishing.WaitAsync();
        try
        {
            return await Task.Run(work);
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

    private GrammarInfo InfoOf(DocumentInfo document)
    {
        string[] summary = document.Summary.Split(' ', 2);
        return new GrammarInfo(document.Key, document.Alias, Decimals.Read(summary[0]) ?? 1, summary[^1])
        {
            Name = GrammarNames.FindName(document.Key, store),
        };
    }

    private async Task<Result<Grammar>> SaveAsync(Grammar grammar, Share share)
    {
        var source = grammar.Source;
        bool isBundled = GrammarShelf.FindBundled(source.Hash) is not null;
        if (isBundled || store.FindDocument(GrammarShelf.DocumentKind, source.Hash) is not null)
        {
            return grammar;
        }

        string summary = $"{grammar.Roles} {grammar.Title}";
        int bytes = Math.Max(source.Bytes, LeastBytes);
        var document = new DocumentInfo(GrammarShelf.DocumentKind, source.Hash, source.Md5, summary, bytes);
        return await StoreAsync(document, source.Text, share) is { } refusal ? refusal : grammar;
    }

    private async Task<Result<GrammarInfo>> SaveNameAsync(GrammarInfo grammar, string wish, Share share)
    {
        foreach (string name in GrammarNames.Candidates(wish, grammar.Hash))
        {
            if (HolderOf(name) is null)
            {
                var document = new DocumentInfo(GrammarNames.DocumentKind, name, grammar.Hash, "", LeastBytes);
                if (await StoreAsync(document, GrammarNames.TextOf(name, grammar.Hash), share) is { } refusal)
                {
                    return refusal;
                }
            }

            // Another node of a cluster may have given the name away in the meantime.
            if (HolderOf(name) == grammar.Hash)
            {
                return grammar with { Name = name };
            }
        }

        return new Refusal(ErrorCodes.NameTaken, $"other grammars have the name {wish}; choose another");
    }

    private string? HolderOf(string name) => GrammarShelf.FindBundled(name)?.Hash ?? GrammarNames.FindHash(name, store);

    private async Task<Refusal?> StoreAsync(DocumentInfo document, string text, Share share)
    {
        int megabytes = settings.Get(GrammarSettings.StorageMegabytes);
        long used =
            store.CountDocumentBytes(GrammarShelf.DocumentKind) + store.CountDocumentBytes(GrammarNames.DocumentKind);
        if (used + document.Bytes > (long)megabytes << 20)
        {
            return Refusal.Limit(
                $"this server keeps at most {megabytes} MiB of grammars, and has no room for this one"
            );
        }

        // Grammars are kept for good, so one client may fill only its share of their room in a day.
        if ((share.CheckDisk(document.Bytes) ?? share.CheckDiskAgainst(((long)megabytes << 20) - used)) is { } refusal)
        {
            return refusal;
        }

        share.AddDisk(document.Bytes);
        return await journal.SaveAsync(new StoreWrite.SaveDocument(document, text)) ? null : Journal.Unavailable;
    }
}
