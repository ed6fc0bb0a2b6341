using Fairdice.Engine.Story.Language;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>
/// Grows the tree from one waiting node, depth first, a small step at a time. The tree's own parent links are its stack,
/// so it can stop for a draw at any step, and a story's depth costs it nothing.
/// </summary>
internal sealed class Walker(Evaluator evaluator, Flow flow, Page page, OpenChoices open, Action<Node> foundEmpty)
{
    private readonly NodeMaker _maker = new(evaluator);
    private readonly Assignments _assignments = new(evaluator, flow);
    private LinkedListNode<Flow.Entry> _place = null!;
    private Node? _top;
    private Node? _current;

    public bool IsWalking => _current is not null;

    private Store Store => flow.StoreAt(_place);

    /// <summary>Goes on from a node that has a gap.</summary>
    public void Resume(Node node)
    {
        page.MoveTo(node.Gap!.Slot);
        (_top, _current, _place, node.Gap) = (node, node, node.Gap.Place, null);
    }

    public void Step()
    {
        var (node, store) = (_current!, Store);
        var items = node.ItemsOf(node.Part);
        evaluator.Budget.Steps.Spend();
        if (node.Part == Part.Choice)
        {
            Choose(node, store);
        }
        else if (node.Reached == items.Length)
        {
            EndPart(node);
        }
        else if (node.Pausing > 0 && !(node.Reached < node.Secrets?.LastPosition))
        {
            node.Gap = new Gap(page.SlotForPause(), flow.Split(_place));
            _assignments.RestoreLocals(node, _place);
            Leave(node);
        }
        else
        {
            Take(node, items[node.Reached], store);
        }
    }

    private static void Finish(Node node)
    {
        node.Part = Part.Finished;
        if (node.Parent is { } parent)
        {
            parent.Unfinished--;
            parent.Pausing -= node.Pauses ? 1 : 0;
        }
    }

    private void Take(Node node, Item item, Store store)
    {
        if (item is Item.Assignment assignment)
        {
            _assignments.Add(assignment, node, node.Owner, _place);
        }

        node.Reached++;
        switch (item)
        {
            case Item.Text text:
                page.Write(text.Content);
                break;
            case Item.Show show:
                page.Write(store[evaluator.Grammar.KeyOf(show.Variable, node.Owner)].Text);
                break;
            case Item.Reference or Item.Input:
                _current = _maker.AddChild(node, item);
                break;
        }
    }

    private void Choose(Node node, Store store)
    {
        if (node.Choice is null && node.Traits.HasFlag(Traits.Random) && node.Definition is { } definition)
        {
            node.Choice = evaluator.Pick(definition, node.Appearance, store, node.Owner);
            if (node.Choice > 0)
            {
                evaluator.Usage.Use(definition, node.Choice.Value);
            }
        }
        else if (node.Choice is null && open.Prepare(node, store) is { } offer)
        {
            node.Number = page.NewSlot();
            node.Gap = new Gap(node.Number, flow.Split(_place));
            open.Add(offer, store);
            Leave(node);
            return;
        }
        else if (node.Choice is null)
        {
            foundEmpty(node);
        }

        page.Write(node.Choice > 0 && node.Traits.HasFlag(Traits.Commit) ? Marks.Commit.ToString() : "");
        if (node is { Input: { } input, Answer: { } answer })
        {
            page.Write(answer);
            _assignments.Add(
                new Item.Assignment(input.Variable, null, new Expr.Constant(Value.Plain(answer)), input.IsLocal),
                node.Parent!,
                node.Owner,
                _place
            );
        }

        (node.Part, node.Reached) = (Part.Body, 0);
    }

    private void EndPart(Node node)
    {
        _assignments.RestoreLocals(node, _place);
        if (node.Unfinished > 0)
        {
            bool hasMore = node.Part == Part.Preamble || (node.Part == Part.Body && node.Frame.Postamble.Length > 0);
            node.Gap = hasMore ? new Gap(page.SlotForPause(), flow.Split(_place)) : null;
            Leave(node);
        }
        else if (node.Part == Part.Postamble)
        {
            page.StopSharing();
            Finish(node);
            Leave(node);
        }
        else
        {
            (node.Part, node.Reached, node.Secrets) = (node.Part + 1, 0, null);
        }
    }

    private void Leave(Node node)
    {
        _current = node == _top ? null : node.Parent;
        if (_current is null)
        {
            flow.Close(_place);
            WakeAncestors(node);
        }
    }

    // Finishing a node may finish those above it, up to one that has more to come.
    private void WakeAncestors(Node node)
    {
        for (; node is { Part: Part.Finished, Parent: { } parent }; node = parent)
        {
            if (parent.Gap is null && parent.Unfinished == 0)
            {
                Finish(parent);
            }
            else if (
                parent.Gap is not null
                && (parent.Reached < parent.ItemsOf(parent.Part).Length ? parent.Pausing : parent.Unfinished) == 0
            )
            {
                Resume(parent);
            }
        }
    }
}
