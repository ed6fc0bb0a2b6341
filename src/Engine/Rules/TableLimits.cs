using Fairdice.Protocol;

namespace Fairdice.Engine.Rules;

/// <summary>
/// What one table may hold. Replaying a journal depends on these, so they are constants rather than flags.
/// </summary>
internal static class TableLimits
{
    public const int Seats = 1000;
    public const int Draws = 100_000;
    public const int Moves = 200_000;
    public const int MoveCharacters = 32_000_000;

    // Enough for every draw at a table of fifteen.
    public const int Lines = 2_000_000;
    public const int JoinRequests = 20_000;
    public const int ChatLines = 10_000;

    // These two leave room on a line for the envelope and `accepted` or `said SEAT`.
    public const int MoveBytes = 4000;
    public const int ChatBytes = 4000;
    public const int LongestWaitSeconds = 30 * 24 * 3600;

    public static TimeSpan IdleLobby { get; } = TimeSpan.FromHours(1);

    public static TimeSpan Replay { get; } = TimeSpan.FromMinutes(10);

    public static Refusal Reached { get; } =
        Refusal.Limit(
            $"the table is at its limit of {Draws} draws, {Moves} moves or {Lines} lines; `closing` ends it with all of them in the receipt"
        );
}
