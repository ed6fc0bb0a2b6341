using Fairdice.Engine.Rules;
using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story;

/// <summary>
/// Finds grammars, among those that come with the program and those that were published, and vets new ones.
/// </summary>
internal static class GrammarShelf
{
    public const string DocumentKind = "grammar";
    public const string DefaultName = "lighthouse";

    public static IReadOnlyList<(string Name, GrammarSource Source)> Bundled { get; } =
    [.. new[] { DefaultName, "tall-tale", "split" }.Select(name => (name, Load(name)))];

    public static GrammarSource? FindBundled(string reference) =>
        Bundled
            .FirstOrDefault(entry =>
                Names.Same(reference, entry.Name)
                || Hex.Same(reference, entry.Source.Hash)
                || Hex.Same(reference, entry.Source.Md5)
            )
            .Source;

    /// <summary>By HASH, MD5 or name, in any case.</summary>
    public static Result<Grammar> Find(string reference, IDocuments documents)
    {
        if (FindBundled(reference) is { } bundled)
        {
            return GrammarCache.Parse(bundled);
        }

        string key = reference.ToLowerInvariant();
        if (documents.FindDocument(DocumentKind, GrammarNames.FindHash(key, documents) ?? key) is { } text)
        {
            return GrammarCache.Parse(text);
        }

        string names = string.Join(", ", Bundled.Select(entry => entry.Name));
        return new Refusal(
            ErrorCodes.NotFound,
            $"no grammar answers to `{WireText.Excerpt(reference, 64)}`; give a published one's hash, or one of {names}"
        );
    }

    /// <summary>Takes a file as it was saved, and refuses it if it does not parse or runs away in a trial.</summary>
    public static Result<Grammar> Vet(ReadOnlySpan<byte> saved) =>
        GrammarSource.Read(saved) is var source && source.Ok ? Vet(source.Value) : source.Refusal;

    public static Result<Grammar> Vet(GrammarSource source)
    {
        var grammar = GrammarCache.Parse(source);
        return grammar.Ok && Trial.FindFailure(grammar.Value) is { } failure ? Refusal.Limit(failure) : grammar;
    }

    private static GrammarSource Load(string name)
    {
        using var file = new StreamReader(typeof(GrammarShelf).Assembly.GetManifestResourceStream($"{name}.letter")!);
        return GrammarSource.Of(file.ReadToEnd()).Value!;
    }
}
