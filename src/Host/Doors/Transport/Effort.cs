namespace Fairdice.Host.Doors.Transport;

/// <summary>What it takes to make a run of messages, and so where the <see cref="Outbox"/> has it made.</summary>
internal enum Effort
{
    /// <summary>Microseconds, which even the one writer that serves every table can spare.</summary>
    Slight,

    /// <summary>A turn of the reader's own.</summary>
    Light,

    /// <summary>A turn in the slow lane, as for reading the store.</summary>
    Heavy,
}
