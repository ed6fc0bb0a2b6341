using Fairdice.Host.Terminals.Drawing;

namespace Fairdice.Host.Doors.Telnet.Visiting;

/// <summary>Ends each of a connection's turns: it reminds, rings, and draws the prompt with its clock.</summary>
internal sealed class Prompter(Visitor visitor)
{
    // A clock that shows an hour only distracts, and costs a packet each second.
    private const int LongestClockSeconds = 600;

    // After this long a person may well be in another window.
    private static readonly TimeSpan Distracted = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestSleep = TimeSpan.FromDays(1);

    private DateTimeOffset _lastTyped = DateTimeOffset.MaxValue;
    private bool _wasWanted;

    private DateTimeOffset Now => visitor.Services.Time.GetUtcNow();

    public void NoteTyping() => _lastTyped = Now;

    /// <summary>Gives the time after which there will be more to show, even if nothing arrives.</summary>
    public TimeSpan Prompt()
    {
        if (visitor.Table is not { Teller: var teller } stay)
        {
            _wasWanted = false;
            visitor.Display.Prompt("> ");
            return Timeout.InfiniteTimeSpan;
        }

        visitor.Display.Show(teller.Remind());
        if (teller.Wanted is not null && !_wasWanted && Now - _lastTyped > Distracted)
        {
            visitor.Display.Ring();
        }

        _wasWanted = teller.Wanted is not null;
        int? seconds = visitor.Display.CanRedraw ? teller.SecondsLeft : null;
        string? clock = seconds <= LongestClockSeconds ? Wording.Time(seconds.Value) : null;
        string?[] words = [PlaceOf(stay), clock, teller.Wanted];
        visitor.Display.Prompt($"{string.Join(' ', words.OfType<string>())}> ");

        var untilTick =
            seconds > 0 ? TimeSpan.FromSeconds(Math.Max(1, seconds.Value - LongestClockSeconds)) : LongestSleep;
        TimeSpan[] waits = [untilTick, teller.NextReminder - Now, LongestSleep];
        return TimeSpan.FromTicks(Math.Max(0, waits.Min().Ticks));
    }

    private static string? PlaceOf(Stay stay) =>
        stay switch
        {
            { IsCasual: true } => null,
            { IsWatching: true } => "watching",
            { Teller.HasStarted: false } => "lobby",
            _ => stay.Teller.Rules,
        };
}
