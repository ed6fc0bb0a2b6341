using Fairdice.Protocol;

namespace Fairdice.Engine.Tables;

internal enum Standing
{
    /// <summary>Waits for the host's answer.</summary>
    Asking,

    /// <summary>Has the seed, and owes a digest.</summary>
    Admitted,
    Seated,
    Spectating,
    Gone,
}

/// <summary>One player's stay at a table, from the request on. Whoever leaves and asks again is a new member.</summary>
internal sealed class Member(int number, string name, JoinMode mode)
{
    /// <summary>Counts the table's members from 1. Stored lines name their reader by it.</summary>
    public int Number => number;

    public string Name => name;

    public JoinMode Mode { get; set; } = mode;

    public bool IsHouseBot => Names.IsHouseBot(name);

    public Standing Standing { get; set; }

    public bool IsGone => Standing == Standing.Gone;

    /// <summary>Whether the lobby's leader sent this member away.</summary>
    public bool WasRemoved { get; set; }

    /// <summary>0 while the member has none.</summary>
    public int Seat { get; set; }

    /// <summary>Whether the member has sent a digest or chosen to trust.</summary>
    public bool HasCommitted { get; set; }

    /// <summary>The first digest. Null at a trusting seat.</summary>
    public string? Digest { get; set; }

    /// <summary>When the wait for the host's answer, or for this member's digest, began.</summary>
    public DateTimeOffset WaitingSince { get; set; }

    public DateTimeOffset? AwaySince { get; set; }

    public bool IsAway => AwaySince is not null;

    /// <summary>The stretch of the history in which lines for all players reach this member.</summary>
    public (int From, int Until) Hears { get; set; }

    public override string ToString() => Seat > 0 ? $"{name} (seat {Seat})" : name;
}
