using Fairdice.Host.Output;
using Fairdice.Host.Terminals.Drawing;

namespace Fairdice.Host.Doors.Telnet.Visiting;

/// <summary>Last words, at a table and on the connection.</summary>
internal static class Farewell
{
    public static IEnumerable<Passage> From(Stay stay)
    {
        if (stay.Teller is not { ReceiptId: { } id, HasStarted: true })
        {
            return [];
        }

        string rematch = stay.IsWatching || !stay.Teller.HasSeats ? "" : ", or `again` for a rematch";
        return [Passage.Say($"Its receipt is {id}."), Passage.Say($"Type `receipt` to check it{rematch}.")];
    }

    public static string For(CloseReason reason) =>
        reason switch
        {
            CloseReason.Replaced => "You have come back on another connection, so this one closes.",
            CloseReason.Stopping => "The server is stopping.",
            CloseReason.Faulted => "The server has hit a fault, and must close this connection.",
            _ => "The operator has closed this connection.",
        };
}
