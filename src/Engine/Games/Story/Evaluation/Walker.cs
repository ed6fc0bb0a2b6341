using Fairdice.Engine.Story.Language;
using Fairdice.Protocol.Story;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>
/// Grows the tree from one waiting node, depth first, a small step at a time. The tree's own parent links are its
/// stack, so it can stop for a draw at any step, and a story's depth costs it nothing.
/// </summary>
internal sealed class Walker(Evaluator evaluator, Flow flow, Page page, OpenChoices open, Action<Node> foundEmpty)
{
    private readonly NodeMaker _maker = new(evaluator);
    private readonly Assignments _assignments = new(evaluator, flow);
    private LinkedListNode<Flow.Entry> _place = null!;
    private Node? _top;
    private Node? _current;

    public bool IsWalking => _current is not null;

    /// <summary>Goes on from a node that has a gap.</summary>
    public void Resume(Node node)
    {
        page.MoveTo(node.Gap!.Slot);
        _top = node;
        _current = node;
        _place = node.Gap.Place;
        node.Gap = null;
    }

    public void Step()
    {
        var node = _current!;
        var store = flow.StoreAt(_place);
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
        else if (IsPaused(node))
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

    private static bool IsPaused(Node node)
    {
        bool hasSecretsToOpen = node.Reached < node.Secrets?.LastPosition;
        return node.Pausing > 0 && !hasSecretsToOpen;
    }

    /// <summary>Whether all that a node's gap waits for is finished.</summary>
    private static bool CanGoOn(Node node)
    {
        bool isWithinPart = node.Reached < node.ItemsOf(node.Part).Length;
        return isWithinPart ? node.Pausing == 0 : node.Unfinished == 0;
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
        if (node.Choice is not null)
        {
            BeginBody(node);
        }
        else if (node.Traits.HasFlag(Traits.Random) && node.Definition is { } definition)
        {
            ChooseByChance(node, definition, store);
            BeginBody(node);
        }
        else if (open.Prepare(node, store) is { } offer)
        {
            node.Number = page.NewSlot();
            node.Gap = new Gap(node.Number, flow.Split(_place));
            open.Add(offer, store);
            Leave(node);
        }
        else
        {
            foundEmpty(node);
            BeginBody(node);
        }
    }

    private void ChooseByChance(Node node, Nonterminal definition, Store store)
    {
        node.Choice = evaluator.Pick(definition, node.Appearance, store, node.Owner);
        if (node.Choice > 0)
        {
            evaluator.Usage.Use(definition, node.Choice.Value);
        }
    }

    private void BeginBody(Node node)
    {
        if (node.Choice > 0 && node.Traits.HasFlag(Traits.Commit))
        {
            page.Write(Marks.Commit.ToString());
        }

        if (node is { Input: { } input, Answer: { } answer })
        {
            page.Write(answer);
            var typed = new Expr.Constant(Value.Plain(answer));
            var assignment = new Item.Assignment(input.Variable, null, typed, input.IsLocal);
            _assignments.Add(assignment, node.Parent!, node.Owner, _place);
        }

        node.Part = Part.Body;
        node.Reached = 0;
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
            node.Part++;
            node.Reached = 0;
            node.Secrets = null;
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
            else if (parent.Gap is not null && CanGoOn(parent))
            {
                Resume(parent);
            }
        }
    }
}
