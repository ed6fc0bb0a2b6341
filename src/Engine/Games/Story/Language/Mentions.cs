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

    public static Variable? VariableSetBy(Item item) =>
        item switch
        {
            Item.Assignment assignment => assignment.Variable,
            Item.Input input => input.Variable,
            _ => null,
        };

    /// <summary>An expression and all that it is made of.</summary>
    public static IEnumerable<Expr> PartsOf(Expr expression) =>
        expression is Expr.Call call ? call.Arguments.SelectMany(PartsOf).Prepend(call) : [expression];

    /// <summary>What a definition's weights and assignments are made of.</summary>
    public static IEnumerable<Expr> ExpressionsIn(Nonterminal definition)
    {
        var items = In(definition).ToList();
        var choices = items
            .OfType<Item.Reference>()
            .Select(reference => reference.Inline)
            .OfType<Nonterminal>()
            .Prepend(definition);
        var weights = choices.SelectMany(choice => choice.Options).Select(option => option.Weight);
        var operands = items.OfType<Item.Assignment>().Select(assignment => assignment.Operand);
        return weights.Concat(operands).SelectMany(PartsOf);
    }

    /// <summary>
    /// What a definition's strings hold if they are read as labels, as <c>&amp;expand</c> may read them.
    /// </summary>
    public static IEnumerable<Item> QuotedIn(Nonterminal definition, LabelParser labels) =>
        ExpressionsIn(definition)
            .OfType<Expr.Constant>()
            .Where(constant => constant.Value.IsString)
            .SelectMany(constant => labels.Read(constant.Value.Source));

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
