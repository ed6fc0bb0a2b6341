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
        parent.Children ??= new(capacity: 1);
        parent.Children.Add(child);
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
        bool isSecret = traits.HasFlag(Traits.Secret);
        if (isSecret)
        {
            parent.Secrets ??= SecretsOf(parent);
        }

        var frame = reference.Frame ?? definition?.Frame ?? Frame.None;
        return new Node(parent, definition?.Name ?? reference.Name, Grammar.OwnerOf(definition, parent.Owner))
        {
            Definition = isOverLimit ? null : definition,
            Traits = traits,
            Frame = isOverLimit ? Frame.None : frame,
            Appearance = appearance,
            Group = isSecret ? parent.Secrets : null,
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
        bool IsSecret(Item item) =>
            item is Item.Reference reference && TraitsOf(reference, parent.Owner).HasFlag(Traits.Secret);
        return new SecretGroup(items.Count(IsSecret), Array.FindLastIndex(items, IsSecret) + 1);
    }
}
