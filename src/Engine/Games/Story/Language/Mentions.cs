using Fairdice.Protocol;

namespace Fairdice.Engine.Story.Language;

/// <summary>Walks what a definition holds.</summary>
internal static class Mentions
{
    /// <summary>
    /// Every item in a definition, with those in its frames, hints and inline nonterminals, in no set order.
    /// </summary>
    public static IEnumerable<Item> In(Nonterminal definition) => BodiesIn(definition).SelectMany(body => body);

    /// <summary>The runs of items that <see cref="In"/> goes through.</summary>
    public static IEnumerable<Item[]> BodiesIn(Nonterminal definition)
    {
        var bodies = new Stack<Item[]>(BodiesOf(definition.Frame, definition));
        while (bodies.TryPop(out var body))
        {
            yield return body;
            foreach (var item in body)
            {
                if (item is not Item.Reference reference)
                {
                    continue;
                }

                foreach (var inner in BodiesOf(reference.Frame, reference.Inline))
                {
                    bodies.Push(inner);
                }
            }
        }
    }

    /// <summary>The names that a reference may stand for.</summary>
    public static IEnumerable<string> NamesOf(Item.Reference reference, int roles) =>
        Enumerable
            .Range(1, reference.IsByRole ? roles : 0)
            .Select(role => reference.Name + Decimals.Write(role))
            .Prepend(reference.Name);

    private static IEnumerable<Item[]> BodiesOf(Frame? frame, Nonterminal? nonterminal)
    {
        IEnumerable<Item[]> framing = frame is null
            ? []
            : [frame.Preamble, frame.Placeholder, frame.Prompt, frame.Postamble];
        return nonterminal is null
            ? framing
            : framing
                .Concat(nonterminal.Options.Select(option => option.Hint))
                .Concat(nonterminal.Options.Select(option => option.Body));
    }
}
