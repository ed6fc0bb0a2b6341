using Fairdice.Host.Terminals;

namespace Fairdice.Host.Doors.Telnet.Visiting;

/// <summary>A visitor's time at one table.</summary>
internal sealed class Stay(TableTeller teller, bool isWatching)
{
    public TableTeller Teller => teller;

    public string Game => teller.Game;

    public bool IsWatching => isWatching;

    public bool IsOpen => !teller.IsOver;

    /// <summary>
    /// The table was opened only because the visitor typed dice, and goes when they do something else.
    /// </summary>
    public bool IsCasual { get; set; }

    public bool HoldsSeat => IsOpen && !IsWatching && !IsCasual;
}
