using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>
/// A taken role: its player's key, the id that stands for that in channels, and its name at the table if that is known.
/// </summary>
internal sealed record StoryPlayer(string Key, string Id, string? Name)
{
    /// <summary>Someone who came by another door.</summary>
    public static StoryPlayer InSeat(int seat, string? name = null) =>
        new($"seat{Decimals.Write(seat)}", $"seat{Decimals.Write(seat)}", name);

    public static bool IsPlaceholder(string key) =>
        key.StartsWith("seat", StringComparison.Ordinal) && Decimals.Read(key.AsSpan("seat".Length)) is not null;
}
