using Microsoft.AspNetCore.Connections;

namespace Fairdice.Host.Doors.Transport;

/// <summary>
/// Closing a socket with unread input resets it, and the peer may then lose the refusal that it was just sent.
/// </summary>
internal static class Linger
{
    private static readonly TimeSpan Longest = TimeSpan.FromMilliseconds(250);

    /// <summary>Waits a moment for what the peer sent on connecting.</summary>
    public static async Task ForRequestAsync(ConnectionContext connection)
    {
        using var timeout = new CancellationTokenSource(Longest);
        try
        {
            await connection.Transport.Input.ReadAsync(timeout.Token);
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem)) { }
    }
}
