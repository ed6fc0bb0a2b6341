namespace Fairdice.Engine.Story.Language.Warnings;

/// <summary>Names that are used but not defined, or defined but never reached.</summary>
internal static class NameWarnings
{
    public static IEnumerable<(long Offset, string Text)> Of(Grammar grammar) =>
        Undefined(grammar).Concat(Unreachable(grammar));

    private static IEnumerable<(long Offset, string Text)> Undefined(Grammar grammar)
    {
        bool IsUndefined(Item.Reference reference)
        {
            var roles = Enumerable.Range(1, reference.IsByRole ? grammar.Roles : 1);
            return roles.Any(role => grammar.Find(reference, role) is null);
        }

        return grammar
            .Named.Values.SelectMany(Mentions.In)
            .OfType<Item.Reference>()
            .Where(IsUndefined)
            .OrderBy(reference => reference.Offset)
            .DistinctBy(reference => reference.Name)
            .Select(reference => (reference.Offset, $"@{reference.Name} is undefined, so it expands to nothing"));
    }

    private static IEnumerable<(long Offset, string Text)> Unreachable(Grammar grammar)
    {
        var labels = LabelParser.Create(grammar.Syntax);
        var reached = new HashSet<Nonterminal> { grammar.Start };
        var waiting = new Stack<Nonterminal>(reached);
        while (waiting.TryPop(out var nonterminal))
        {
            var references = Mentions
                .In(nonterminal)
                .Concat(Mentions.QuotedIn(nonterminal, labels))
                .OfType<Item.Reference>();
            foreach (string name in references.SelectMany(reference => Mentions.NamesOf(reference, grammar.Roles)))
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
}
