using Fairdice.Protocol;
using Fairdice.Protocol.Bayeux;
using Fairdice.Protocol.Story;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>Turns what is new in a published tree into a seat's moves. The table judges each; they are looked over first only so that a tree is taken whole or not at all.</summary>
internal static class TreeMerge
{
    /// <summary>Each round costs a whole tree, and a client has no need to run far ahead of the table.</summary>
    public const int MaxRounds = 32;

    /// <param name="published">The seat's tree.</param>
    /// <param name="seat">Whose it is.</param>
    /// <param name="isSolo">Whether that seat plays every role.</param>
    /// <param name="refreshAsync">Gives the story as it now stands.</param>
    public static async Task<Refusal?> MergeAsync(
        StoryTree published,
        StorySeat seat,
        bool isSolo,
        Func<Task<StorySnapshot?>> refreshAsync
    )
    {
        for (int round = 0; await refreshAsync() is { } story; round++)
        {
            var difference = TreeDifference.Between(StoryTree.Parse(story.Tree), published);
            var news = difference.Value?.FindAll(expansion => !IsHeld(expansion, seat)) ?? [];
            if (news.Count == 0)
            {
                return difference.Refusal;
            }

            // What lies below a new expansion exists only once that is made, so it waits for the next round.
            var ready = news.FindAll(expansion => expansion.Known is not null);
            var refusal =
                round == MaxRounds ? Refusal.Limit($"a tree may be {MaxRounds} levels ahead of the table")
                : ready.Count == 0 ? Refusal.IllegalMove($"the story has not come to {NameOf(news[0].Claimed)}")
                : news.Select(expansion => Check(expansion, story, seat, isSolo))
                    .FirstOrDefault(found => found is not null);
            if ((refusal ?? await PlayAsync(ready, seat)) is { } refused)
            {
                await refreshAsync();
                return round == 0
                    ? refused
                    : refused with
                    {
                        Text = $"{refused.Text} (the expansions above it were made)",
                    };
            }
        }

        return Refusal.OutOfOrder("the story begins when every role has a player");
    }

    private static async Task<Refusal?> PlayAsync(List<NewExpansion> expansions, StorySeat seat)
    {
        foreach (var expansion in expansions)
        {
            if (await seat.SendAsync(MoveFor(expansion)) is { } refusal)
            {
                return refusal;
            }

            seat.Held[expansion.Known!.Node!.Value] = MoveFor(expansion);
        }

        return null;
    }

    private static Move MoveFor(NewExpansion expansion) =>
        new StoryMove(
            expansion.Known!.Node,
            expansion.Claimed.Choice ?? 1,
            TreeDifference.AnswerOf(expansion.Claimed)
        ).ToMove();

    private static bool IsHeld(NewExpansion expansion, StorySeat seat) =>
        expansion.Known?.Node is { } node && seat.Held.GetValueOrDefault(node) == MoveFor(expansion);

    private static string NameOf(StoryTree node) => $"@{WireText.Excerpt(node.Name ?? "")}";

    private static Refusal? Check(NewExpansion expansion, StorySnapshot story, StorySeat seat, bool isSolo)
    {
        var (known, claimed) = expansion;
        if (known is null)
        {
            return isSolo || claimed.Owner == seat.Number
                ? null
                : Refusal.NotAllowed($"{NameOf(claimed)} is not marked as yours to expand");
        }

        return story.Open.FirstOrDefault(open => open.Node == known.Node) switch
        {
            null => Refusal.NotAllowed($"{NameOf(known)} is not an open choice"),
            { Seat: var owner } when owner != seat.Number => Refusal.NotAllowed(
                $"{NameOf(known)} belongs to player {owner}"
            ),
            { IsInput: true } => TreeDifference.AnswerOf(claimed) is { Length: > 0 and <= StoryMove.MaxAnswerLength }
                ? null
                : Refusal.IllegalMove($"{NameOf(known)} wants a text of 1 to {StoryMove.MaxAnswerLength} characters"),
            var choice => claimed.Text is null && choice.Options.Any(option => option.Number == claimed.Choice)
                ? null
                : Refusal.IllegalMove(
                    $"{NameOf(known)} offers the choices {Decimals.Join(choice.Options.Select(option => option.Number))}"
                ),
        };
    }
}
