namespace Fairdice.Protocol.Bayeux;

/// <summary>An expansion that a published tree has, and the table's tree lacks.</summary>
/// <param name="Known">The table's node, or null if the table has not come to it.</param>
/// <param name="Claimed">The published one.</param>
internal readonly record struct NewExpansion(StoryTree? Known, StoryTree Claimed);

/// <summary>Holds a published tree against the table's. The published one may leave out anything.</summary>
internal static class TreeDifference
{
    /// <summary>The new expansions in the story's order, or why the two trees cannot both be true.</summary>
    public static Result<List<NewExpansion>> Between(StoryTree table, StoryTree published)
    {
        var found = new List<NewExpansion>();
        var unvisited = new Stack<NewExpansion>([new(table, published)]);
        while (unvisited.TryPop(out var pair))
        {
            var (known, claimed) = pair;
            if (known is not null && FindConflict(known, claimed) is { } conflict)
            {
                return Inconsistent(conflict);
            }

            if (claimed.IsExpanded && known is not { IsExpanded: true })
            {
                found.Add(pair);
            }

            if (PushItems(known, claimed, unvisited) is { } refusal)
            {
                return refusal;
            }
        }

        return found;
    }

    /// <summary>As a table keeps a typed answer.</summary>
    public static string? AnswerOf(StoryTree node) => node.Text is null ? null : WireText.Clean(node.Text).Trim(' ');

    private static Refusal Inconsistent(string why) =>
        Refusal.IllegalMove($"the tree is not consistent with the story so far; {why}");

    /// <summary>Pushes the last first, so that they come off in the story's order.</summary>
    private static Refusal? PushItems(StoryTree? known, StoryTree claimed, Stack<NewExpansion> unvisited)
    {
        for (int part = claimed.Parts.Length - 1; part >= 0; part--)
        {
            var items = claimed.Parts[part] ?? [];
            var reached = known?.Parts[part] ?? [];
            for (int index = items.Count - 1; index >= 0; index--)
            {
                if (items[index] is not { } item)
                {
                    continue;
                }

                if (index < reached.Count && reached[index] is null)
                {
                    return Inconsistent($"item {index + 1} of @{known!.Name} is not a node");
                }

                unvisited.Push(new(reached.ElementAtOrDefault(index), item));
            }
        }

        return null;
    }

    private static string? FindConflict(StoryTree known, StoryTree claimed)
    {
        if (claimed.Name is not null && !Names.Same(claimed.Name, known.Name))
        {
            return $"it has @{WireText.Excerpt(claimed.Name)} in place of @{known.Name}";
        }

        if (known.Choice is { } taken && claimed.Choice is { } choice && choice != taken)
        {
            return $"@{known.Name} took option {taken}";
        }

        bool hasOtherText = AnswerOf(claimed) is { } answer && answer != known.Text;
        return known.IsExpanded && hasOtherText ? $"@{known.Name} has another text" : null;
    }
}
