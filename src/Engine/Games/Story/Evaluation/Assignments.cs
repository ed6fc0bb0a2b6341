using Fairdice.Engine.Story.Language;

namespace Fairdice.Engine.Story.Evaluation;

/// <summary>Puts a body's assignments into the flow, where they may be run again after an earlier choice.</summary>
internal sealed class Assignments(Evaluator evaluator, Flow flow)
{
    // Making a new store takes about as long as this many steps.
    private const int StepsPerChange = 4;

    private readonly HashSet<VariableKey> _scores = [.. evaluator.Grammar.ScoreKeys()];

    /// <param name="assignment">What to do.</param>
    /// <param name="scope">The node whose body ends it, if it is local.</param>
    /// <param name="role">The current role.</param>
    /// <param name="place">Where it stands.</param>
    public void Add(Item.Assignment assignment, Node scope, int role, LinkedListNode<Flow.Entry> place)
    {
        Value? drawn = null;
        Store Change(Store store)
        {
            // A value that came from chance is kept, so that nothing is ever rolled twice.
            long uses = evaluator.Chance.Uses;
            var operand = drawn ?? evaluator.Evaluate(assignment.Operand, store, role);
            drawn = evaluator.Chance.Uses > uses ? operand : drawn;
            evaluator.Budget.Steps.Spend(StepsPerChange);
            return evaluator.Assign(assignment, operand, store, role);
        }

        var key = evaluator.Grammar.KeyOf(assignment.Variable, role);
        flow.Add(place, Change, _scores.Contains(key));
        if (assignment.IsLocal)
        {
            scope.Locals ??= [];
            scope.Locals.Push(key);
        }
    }

    /// <summary>
    /// Ends a body's local assignments here. If the body is paused, its rest will come before this point.
    /// </summary>
    public void RestoreLocals(Node node, LinkedListNode<Flow.Entry> place)
    {
        foreach (var key in node.Locals ?? [])
        {
            flow.Add(place, store => store.Restored(), _scores.Contains(key));
        }

        node.Locals = null;
    }
}
