using Fairdice.Protocol;

namespace Fairdice.ClientLib.Session;

/// <summary>
/// Whatever takes the lines in one table's envelope. The router calls it under its lock and on the reading thread,
/// so each method must only queue its work.
/// </summary>
internal interface IChannel
{
    string Game { get; }

    /// <summary>A connection has begun.</summary>
    /// <param name="wire">Where to send until the next call.</param>
    /// <param name="replay">All that the table has sent this name, or null if it knows no such member.</param>
    void Connected(Wire wire, List<TableEvent>? replay);

    /// <summary>Takes a live line. One whose verb the parser does not know comes as a game's line.</summary>
    void Deliver(TableEvent line);

    /// <summary>The client is closed or has given up, and nothing more will come.</summary>
    void Fail(Exception failure);
}
