namespace Fairdice.Engine.Story.Language;

/// <summary>Finds what is legal in a grammar but probably a slip.</summary>
internal static class GrammarWarnings
{
    /// <summary>In the order of the text, each starting with its line and column.</summary>
    public static IEnumerable<string> Of(Grammar grammar)
    {
        var found = grammar
            .Doubts.Concat(Undefined(grammar))
            .Concat(Unreachable(grammar))
            .OrderBy(warning => warning.Offset)
            .ToList();
        return grammar
            .Source.Locate(found.Select(warning => warning.Offset))
            .Zip(found, (place, warning) => $"{place}: {warning.Text}");
    }

    private static IEnumerable<(long Offset, string Text)> Undefined(Grammar grammar) =>
        grammar
            .Named.Values.SelectMany(Mentions.In)
            .OfType<Item.Reference>()
            .Where(reference =>
                Enumerable
                    .Range(1, reference.IsByRole ? grammar.Roles : 1)
                    .Any(role => grammar.Find(reference, role) is null)
            )
            .OrderBy(reference => reference.Offset)
            .DistinctBy(reference => reference.Name)
            .Select(reference => (reference.Offset, $"@{reference.Name} is undefined, so it expands to nothing"));

    private static IEnumerable<(long Offset, string Text)> Unreachable(Grammar grammar)
    {
        var labels = LabelParser.Create();
        var reached = new HashSet<Nonterminal> { grammar.Start };
        var waiting = new Stack<Nonterminal>(reached);
        while (waiting.TryPop(out var nonterminal))
        {
            // A name within a string may be meant for &expand.
            var items = Mentions.In(nonterminal).ToList();
            var quoted = items
                .OfType<Item.Assignment>()
                .SelectMany(assignment => StringsIn(assignment.Operand))
                .SelectMany(labels.Read);
            foreach (
                string name in items
                    .Concat(quoted)
                    .OfType<Item.Reference>()
                    .SelectMany(reference => Mentions.NamesOf(reference, grammar.Roles))
            )
            {
                if (grammar.Named.TryGetValue(name, out var next) && reached.Add(next))
                {
                    waiting.Push(next);
                }
            }
        }

        return grammar
            .Named.Values.Except(reached)
            .Select(lost => (lost.Offset, $"@{lost.Name} is unreachable from @{grammar.Start.Name}"));
    }

    private static IEnumerable<string> StringsIn(Expr expression) =>
        expression switch
        {
            Expr.Constant { Value.IsString: true } constant => [constant.Value.Source],
            Expr.Call call => call.Arguments.SelectMany(StringsIn),
            _ => [],
        };
}
