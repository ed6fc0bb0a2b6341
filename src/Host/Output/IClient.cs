namespace Fairdice.Host.Output;

internal enum CloseReason
{
    /// <summary>A newer connection owns the session.</summary>
    Replaced,
    Stopping,
    Faulted,

    /// <summary>By the operator.</summary>
    Kicked,
}

/// <summary>
/// A door's connection, as tables and sessions see it. One thread serves every client in turn, so no method may block.
/// </summary>
internal interface IClient
{
    /// <summary>
    /// Whether it goes through a backlog only as its peer reads, and so can be given one that is still in the store.
    /// </summary>
    bool PacesBacklogs => false;

    /// <summary>Takes a table's output, in order, and only once its cause is on disk.</summary>
    void Receive(TableOutput output);

    /// <summary>Ends a run of <see cref="Receive"/> calls.</summary>
    void Flush();

    void Close(CloseReason reason);

    /// <summary>Passes on a line from the operator. False if the door has no way to.</summary>
    bool Announce(string text) => false;
}
