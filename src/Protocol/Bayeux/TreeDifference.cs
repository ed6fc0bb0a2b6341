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

            found.AddRange(claimed.IsExpanded && known is not { IsExpanded: true } ? [pair] : []);
            for (int part = claimed.Parts.Length - 1; part >= 0; part--)
            {
                var (items, reached) = (claimed.Parts[part] ?? [], known?.Parts[part] ?? []);
                for (int index = items.Count - 1; index >= 0; index--)
                {
                    if (items[index] is { } item)
                    {
                        if (index < reached.Count && reached[index] is null)
                        {
                            return Inconsistent($"item {index + 1} of @{known!.Name} is not a node");
                        }

                        unvisited.Push(new(reached.ElementAtOrDefault(index), item));
                    }
                }
            }
        }

        return found;
    }

    /// <summary>As a table keeps a typed answer.</summary>
    public static string? AnswerOf(StoryTree node) => node.Text is null ? null : WireText.Clean(node.Text).Trim(' ');

    private static Refusal Inconsistent(string why) =>
        Refusal.IllegalMove($"the tree is not consistent with the story so far; {why}");

    private static string? FindConflict(StoryTree known, StoryTree claimed) =>
        claimed.Name is not null && !Names.Same(claimed.Name, known.Name)
            ? $"it has @{WireText.Excerpt(claimed.Name)} in place of @{known.Name}"
        : known.Choice is not null && (claimed.Choice ?? known.Choice) != known.Choice
            ? $"@{known.Name} took option {known.Choice}"
        : known.IsExpanded && (AnswerOf(claimed) ?? known.Text) != known.Text ? $"@{known.Name} has another text"
        : null;
}
