namespace Fairdice.ClientLib.Session;

/// <summary>
/// What a seat must not forget: its secret, what it asked for, and what it had been told when it revealed.
/// </summary>
internal sealed record SeatRecord(byte[] Secret)
{
    /// <summary>How many of the table's lines the seat has handled.</summary>
    public int Seen { get; init; }

    /// <summary>A hash of those lines, which hold every purpose and every later digest.</summary>
    public string SeenHash { get; init; } = "";

    /// <summary>Every seat's first digest.</summary>
    public IReadOnlyList<string?>? Digests { get; init; }

    /// <summary>How many of the seat's moves and chat lines the table has taken.</summary>
    public int Commands { get; init; }

    /// <summary>A hash of those moves.</summary>
    public string MovesHash { get; init; } = "";

    /// <summary>A move or chat line that was sent, and is not yet seen to be taken.</summary>
    public string? Pending { get; init; }

    /// <summary>The words with which this player made the table, if it did.</summary>
    public string? Asked { get; init; }

    public bool WantsToLeave { get; init; }

    public bool WantsToSpectate { get; init; }
}
