using Fairdice.Protocol;
using Fairdice.Protocol.Bayeux;
using Fairdice.Protocol.Story;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>
/// Turns what is new in a published tree into a seat's moves. The table judges each; they are looked over first only so
/// that a tree is taken whole or not at all.
/// </summary>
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
            var refusal = CheckRound(round, news)
                ?? news.Select(expansion => Check(expansion, story, seat, isSolo))
                    .FirstOrDefault(found => found is not null);
            if ((refusal ?? await PlayAsync(ready, seat)) is { } refused)
            {
                await refreshAsync();
                string note = round == 0 ? "" : " (the expansions above it were made)";
                return refused with { Text = refused.Text + note };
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

    private static Refusal? CheckRound(int round, List<NewExpansion> news)
    {
        if (round == MaxRounds)
        {
            return Refusal.Limit($"a tree may be {MaxRounds} levels ahead of the table");
        }

        bool isAnyReady = news.Exists(expansion => expansion.Known is not null);
        return isAnyReady ? null : Refusal.IllegalMove($"the story has not come to {NameOf(news[0].Claimed)}");
    }

    private static Refusal? Check(NewExpansion expansion, StorySnapshot story, StorySeat seat, bool isSolo)
    {
        var (known, claimed) = expansion;
        if (known is null)
        {
            return isSolo || claimed.Owner == seat.Number
                ? null
                : Refusal.NotAllowed($"{NameOf(claimed)} is not marked as yours to expand");
        }

        if (story.Open.FirstOrDefault(open => open.Node == known.Node) is not { } choice)
        {
            return Refusal.NotAllowed($"{NameOf(known)} is not an open choice");
        }

        if (choice.Seat != seat.Number)
        {
            return Refusal.NotAllowed($"{NameOf(known)} belongs to player {choice.Seat}");
        }

        if (choice.IsInput)
        {
            bool fits = TreeDifference.AnswerOf(claimed) is { Length: > 0 and <= StoryMove.MaxAnswerLength };
            return fits
                ? null
                : Refusal.IllegalMove($"{NameOf(known)} wants a text of 1 to {StoryMove.MaxAnswerLength} characters");
        }

        var offered = choice.Options.Select(option => option.Number).ToList();
        bool isOffered = claimed.Text is null && offered.Exists(number => number == claimed.Choice);
        return isOffered ? null : Refusal.IllegalMove($"{NameOf(known)} offers the choices {Decimals.Join(offered)}");
    }
}
