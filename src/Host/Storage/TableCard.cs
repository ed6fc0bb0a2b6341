namespace Fairdice.Host.Storage;

/// <summary>What the store knows of a table without its journal being replayed.</summary>
/// <param name="Id">Its journal's number.</param>
/// <param name="Game">Its name, in any case.</param>
internal sealed record TableCard(long Id, string Game)
{
    /// <summary>
    /// Names the run of a server that wrote the card. Null if the table came from an older schema or another store, and
    /// has yet to be replayed once for its card and its seats.
    /// </summary>
    public long? Run { get; init; }

    /// <summary>When a sleeping table's deadline comes, or a closed table's replay ends.</summary>
    public DateTimeOffset? Due { get; init; }

    public bool IsClosed { get; init; }

    /// <summary>
    /// Whether the table must be woken if its server goes: it is awake, or would have an earlier deadline without the
    /// people who are connected to it.
    /// </summary>
    public bool IsWatchful { get; init; } = true;

    /// <summary>About how much memory it takes to wake.</summary>
    public long Bytes { get; init; }

    /// <summary>About how long it takes to wake.</summary>
    public TimeSpan Work { get; init; }
}

/// <summary>One entry of a journal, and its place there.</summary>
internal readonly record struct StoredEntry(int Position, string Text);
