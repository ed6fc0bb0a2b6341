namespace Fairdice.Engine.Tray;

/// <summary>What one tray may hold. Together these bound its state, however long its ledger grows.</summary>
internal static class TrayLimits
{
    // A `void` line can name every member, and must fit on a line.
    public const int Members = 100;
    public const int Knocks = 20;
    public const int WaitingPerMember = 16;
    public const int Waiting = Members * WaitingPerMember;
    public const int TextBytes = 2000;
    public const int HiddenRolls = 256;
    public const int Tags = 1000;
    public const int HistoryPage = 100;
    public const int Decks = 16;
    public const int Cards = 1000;
    public const int BlindCards = 2080;
    public const int Rounds = 16;
    public const int RoundMembers = 32;
    public const int ChoiceBytes = 500;

    // A `show` of so many, each with the longest face and its salt, still fits on a line.
    public const int CardsPerEntry = 30;

    // Enough short of the largest K for the commands that wait, their voids and the close.
    public const int Entries = 2_000_000_000;

    public static TimeSpan Knock { get; } = TimeSpan.FromMinutes(10);

    /// <summary>How long a member must have been away to lose their place at a full tray.</summary>
    public static TimeSpan LongAway { get; } = TimeSpan.FromDays(1);

    public static TimeSpan Idle { get; } = TimeSpan.FromDays(90);

    public static TimeSpan IdleAndEmpty { get; } = TimeSpan.FromDays(7);
}
