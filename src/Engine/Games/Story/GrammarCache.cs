using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story;

/// <summary>
/// Remembers the latest parses, since a table's grammar is read as it opens, as it ends, and in every verification.
/// </summary>
internal static class GrammarCache
{
    // A parsed grammar takes up to about a hundred times its text's size.
    private const int MaxBytes = 4 * StoryLimits.GrammarBytes;
    private const int MaxGrammars = 256;

    private static readonly OrderedDictionary<string, Grammar> Recent = [];
    private static readonly Lock Guard = new();

    public static Result<Grammar> Parse(string text) =>
        GrammarSource.Of(text) is var source && source.Ok ? Parse(source.Value) : source.Refusal;

    public static Result<Grammar> Parse(GrammarSource source)
    {
        Grammar? known;
        lock (Guard)
        {
            Recent.TryGetValue(source.Hash, out known);
        }

        var parsed = known ?? Grammar.Parse(source);
        if (parsed.Ok)
        {
            Remember(parsed.Value);
        }

        return parsed;
    }

    private static void Remember(Grammar grammar)
    {
        lock (Guard)
        {
            Recent.Remove(grammar.Source.Hash);
            Recent.Add(grammar.Source.Hash, grammar);
            while (Recent.Count > MaxGrammars || Recent.Values.Sum(kept => kept.Source.Bytes) > MaxBytes)
            {
                Recent.RemoveAt(0);
            }
        }
    }
}
