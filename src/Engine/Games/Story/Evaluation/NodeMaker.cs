using Fairdice.Engine.Story.Language;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>Makes the node for a reference or an input, with its owner, traits and frame.</summary>
internal sealed class NodeMaker(Evaluator evaluator)
{
    private Grammar Grammar => evaluator.Grammar;

    public Node Root() =>
        new(null, Grammar.Start.Name, owner: 1)
        {
            Definition = Grammar.Start,
            Traits = Grammar.Start.Traits & ~Traits.Secret,
            Frame = Grammar.Start.Frame ?? Frame.None,
            Appearance = evaluator.Usage.Appear(Grammar.Start),
        };

    /// <summary>For the item that the parent has just reached.</summary>
    public Node AddChild(Node parent, Item item)
    {
        evaluator.Budget.Nodes.Spend();
        var child = item is Item.Input input
            ? new Node(parent, input.Variable.Name, parent.Owner) { Input = input, Traits = Traits.Pause }
            : Refer(parent, (Item.Reference)item);
        (parent.Children ??= new(capacity: 1)).Add(child);
        parent.Unfinished++;
        parent.Pausing += child.Pauses ? 1 : 0;
        return child;
    }

    private Node Refer(Node parent, Item.Reference reference)
    {
        var definition = Grammar.Find(reference, parent.Owner);
        int appearance = definition is null ? 0 : evaluator.Usage.Appear(definition);
        bool isOverLimit = appearance > definition?.Limit;
        var traits = TraitsOf(reference, parent.Owner);
        return new Node(parent, definition?.Name ?? reference.Name, Grammar.OwnerOf(definition, parent.Owner))
        {
            Definition = isOverLimit ? null : definition,
            Traits = traits,
            Frame = (isOverLimit ? null : reference.Frame ?? definition?.Frame) ?? Frame.None,
            Appearance = appearance,
            Group = traits.HasFlag(Traits.Secret) ? parent.Secrets ??= SecretsOf(parent) : null,
        };
    }

    private Traits TraitsOf(Item.Reference reference, int role)
    {
        var traits = reference.Traits | (Grammar.Find(reference, role)?.Traits ?? Traits.None);
        return traits.HasFlag(Traits.Random) ? traits & ~Traits.Secret : traits;
    }

    private SecretGroup SecretsOf(Node parent)
    {
        var items = parent.ItemsOf(parent.Part);
        evaluator.Budget.Steps.Spend(items.Length);
        var positions = Enumerable
            .Range(1, items.Length)
            .Where(position =>
                items[position - 1] is Item.Reference reference
                && TraitsOf(reference, parent.Owner).HasFlag(Traits.Secret)
            )
            .ToList();
        return new SecretGroup(positions.Count, positions[^1]);
    }
}
