using Fairdice.Engine.Story;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>A story at one moment.</summary>
/// <param name="Tree">As the table wrote it.</param>
/// <param name="Open">Its open choices.</param>
/// <param name="Scores">If it keeps any.</param>
/// <param name="Latest">The node that was expanded last, and by which seat.</param>
internal sealed record StorySnapshot(
    byte[] Tree,
    IReadOnlyList<StoryChoice> Open,
    IReadOnlyList<double> Scores,
    (int Seat, int Node)? Latest
)
{
    public bool LooksLike(StorySnapshot? other) =>
        other is not null && Tree.AsSpan().SequenceEqual(other.Tree) && Open.SequenceEqual(other.Open);
}
