using Fairdice.Engine.Story.Language;
using Fairdice.Protocol;

namespace Fairdice.Engine.Story;

/// <summary>
/// Remembers the latest parses, since a table's grammar is read as it opens, as it ends, and in every verification.
/// </summary>
internal static class GrammarCache
{
    // Beyond this, a parse is remembered only for as long as something else uses it.
    private const long MostKeptWeight = 16 * 1024 * 1024;
    private const int MaxGrammars = 256;

    private static readonly OrderedDictionary<(string Hash, Syntax Syntax), Entry> Recent = [];
    private static readonly Lock Guard = new();

    public static Result<Grammar> Parse(string text, Syntax? syntax = null)
    {
        var source = GrammarSource.Of(text);
        if (!source.Ok)
        {
            return source.Refusal;
        }

        return syntax is null ? Parse(source.Value) : Parse(source.Value, syntax);
    }

    /// <summary>Reads a text in the first syntax, which every client knows, unless it needs the second.</summary>
    public static Result<Grammar> Parse(GrammarSource source)
    {
        if (!Syntax.MayMatter(source.Text))
        {
            return Parse(source, Syntax.First);
        }

        var second = Parse(source, Syntax.Second);
        if (second.Value is { NeedsSecondSyntax: true })
        {
            return second;
        }

        var first = Parse(source, Syntax.First);
        return first.Ok ? first : second;
    }

    private static Result<Grammar> Parse(GrammarSource source, Syntax syntax)
    {
        Grammar? known = null;
        lock (Guard)
        {
            Recent.GetValueOrDefault((source.Hash, syntax))?.Parse.TryGetTarget(out known);
        }

        var parsed = known ?? Grammar.Parse(source, syntax);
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
            var key = (grammar.Source.Hash, grammar.Syntax);
            Recent.Remove(key);
            Recent.Add(key, new Entry(new(grammar)) { Kept = grammar });
            if (Recent.Count > MaxGrammars)
            {
                Recent.RemoveAt(0);
            }

            long room = MostKeptWeight;
            foreach (var entry in Recent.Values.Reverse())
            {
                entry.Kept = entry.Kept?.Source.Weight <= room ? entry.Kept : null;
                room -= entry.Kept?.Source.Weight ?? 0;
            }
        }
    }

    private sealed record Entry(WeakReference<Grammar> Parse)
    {
        public Grammar? Kept { get; set; }
    }
}
