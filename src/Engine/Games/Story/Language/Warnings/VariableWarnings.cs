namespace Fairdice.Engine.Story.Language.Warnings;

/// <summary>
/// Variables that are read but never set, or set but never read. A mistyped name is one or the other.
/// </summary>
internal static class VariableWarnings
{
    public static IEnumerable<(long Offset, string Text)> Of(Grammar grammar)
    {
        string NameOf(Variable variable) => grammar.KeyOf(variable, role: 1).Name;

        // Each name is warned of once, where it first stands.
        IEnumerable<Variable> Lacking(IEnumerable<Variable> variables, HashSet<string> names) =>
            variables
                .Where(variable => !names.Contains(NameOf(variable)))
                .OrderBy(variable => variable.Offset)
                .DistinctBy(NameOf)
                .Take(GrammarWarnings.Most);

        var items = grammar.Named.Values.SelectMany(Mentions.In).ToList();
        var sliders = grammar.Sliders.Select(slider => new Variable(slider.Name, null, (int)slider.Offset)).ToList();
        var assigned = items.OfType<Item.Assignment>().Select(assignment => assignment.Variable);
        var read = Read(grammar, items);
        var setNames = items
            .Select(Mentions.VariableSetBy)
            .OfType<Variable>()
            .Concat(sliders)
            .Select(NameOf)
            .ToHashSet();
        var readNames = read.Concat(ReadInStrings(grammar)).Select(NameOf).ToHashSet();

        foreach (var unset in Lacking(read, setNames))
        {
            yield return (unset.Offset, $"${unset.Name} is never set, so it is always 0{Guess(unset.Name, setNames)}");
        }

        foreach (var unread in Lacking(assigned, readNames))
        {
            yield return (unread.Offset, $"${unread.Name} is set but never read{Guess(unread.Name, readNames)}");
        }

        foreach (var idle in Lacking(sliders, readNames))
        {
            yield return (idle.Offset, $"the slider ${idle.Name} is never read, so it does nothing");
        }
    }

    private static List<Variable> Read(Grammar grammar, List<Item> items)
    {
        var shown = items.OfType<Item.Show>().Select(show => show.Variable);
        var lookups = grammar.Named.Values.SelectMany(Mentions.ExpressionsIn).OfType<Expr.Lookup>();
        var read = shown.Concat(lookups.Select(lookup => lookup.Variable)).ToList();
        if (grammar.Score is { } score)
        {
            read.Add(score);
        }

        return read;
    }

    private static IEnumerable<Variable> ReadInStrings(Grammar grammar)
    {
        var labels = LabelParser.Create(grammar.Syntax);
        var quoted = grammar.Named.Values.SelectMany(definition => Mentions.QuotedIn(definition, labels));
        return quoted.OfType<Item.Show>().Select(show => show.Variable);
    }

    /// <summary>What the author may have meant, as the end of a warning.</summary>
    private static string Guess(string name, HashSet<string> known)
    {
        if (known.FirstOrDefault(other => IsOneSlipApart(name, other)) is { } similar)
        {
            return $"; did you mean ${similar}?";
        }

        string? stem = known
            .Where(other => name.StartsWith(other, StringComparison.Ordinal))
            .MaxBy(other => other.Length);
        return stem is null ? "" : $"; to put text straight after ${stem}, write ${{{stem}}}";
    }

    /// <summary>
    /// Whether one letter was added, lost or changed, or two were swapped. Very short names are all that close.
    /// </summary>
    private static bool IsOneSlipApart(ReadOnlySpan<char> left, ReadOnlySpan<char> right)
    {
        if (Math.Max(left.Length, right.Length) < 4)
        {
            return false;
        }

        int same = left.CommonPrefixLength(right);
        left = left[same..];
        right = right[same..];
        while (!left.IsEmpty && !right.IsEmpty && left[^1] == right[^1])
        {
            left = left[..^1];
            right = right[..^1];
        }

        bool isSwap = left is [var first, var second] && right.SequenceEqual([second, first]);
        return isSwap || (left.Length <= 1 && right.Length <= 1);
    }
}
