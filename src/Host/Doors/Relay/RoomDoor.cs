using System.Globalization;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Doors.Transport.WebSockets;
using Fairdice.Host.Live.Relay;
using Fairdice.Host.Operations;
using Fairdice.Protocol;
using Fairdice.Protocol.Rooms;
using Microsoft.AspNetCore.Http;

namespace Fairdice.Host.Doors.Relay;

/// <summary><c>/g/ROOM</c>: finds out who a WebSocket is, and carries its messages to the room.</summary>
internal sealed class RoomDoor(IRooms rooms, IssuedIds ids, Entropy entropy, LinkWatch watch)
{
    private const string CookieName = "clientID";
    private const int BadLastNumCode = 4000;

    // Browsers keep no cookie for longer. Each visit sets it again.
    private static readonly TimeSpan CookieLife = TimeSpan.FromDays(400);

    public async Task ServeAsync(HttpContext context)
    {
        string room = (string?)context.Request.RouteValues["room"] ?? "";
        var entrant = !context.WebSockets.IsWebSocketRequest
            ? Refusal.Syntax("/g/ROOM is a relay room, and speaks over a WebSocket")
            : RoomSyntax.CheckName(room) ?? Identify(context);
        if (!entrant.Ok)
        {
            await HttpGate.RefuseAsync(
                context,
                entrant.Refusal.Code == ErrorCodes.NotAllowed
                    ? StatusCodes.Status403Forbidden
                    : StatusCodes.Status400BadRequest,
                entrant.Refusal
            );
            return;
        }

        // Only the room knows if there is space, and "no" is an HTTP status. So the member joins first, and the link holds its Welcome.
        var link = new WebSocketLink(watch, dropsSilent: true);
        var connection = new SocketInRoom(
            link,
            entrant.Value.IsNumbered,
            entropy.InsecureStamp?.ToUnixTimeMilliseconds()
        );
        var admission = await rooms.JoinAsync(room, entrant.Value, connection);
        if (admission.AsRefusal() is { } refusal)
        {
            await HttpGate.RefuseAsync(context, StatusCodes.Status503ServiceUnavailable, refusal);
            return;
        }

        await link.AcceptAsync(context, () => RelayAsync(link, room, connection, admission));
    }

    private async Task RelayAsync(WebSocketLink link, string room, SocketInRoom connection, Admission admission)
    {
        try
        {
            if (admission == Admission.BadLastNum)
            {
                link.Close(BadLastNumCode, "Bad lastnum");
            }

            var pace = watch.Services.Gate.NewPace();
            while (await link.ReceiveAsync(RoomSyntax.MaxMessageBytes) is { } message)
            {
                await pace.WaitAsync();
                await rooms.SendAsync(room, connection, message);
            }
        }
        finally
        {
            await (admission == Admission.Admitted ? rooms.LeaveAsync(room, connection) : ValueTask.CompletedTask);
        }
    }

    private Result<Entrant> Identify(HttpContext context)
    {
        var request = context.Request;
        if (!request.QueryString.HasValue || request.Query["id"] is not [{ } own, ..])
        {
            string issued = ids.IdIn(request.Cookies[CookieName]) ?? ids.Issue();
            context.Response.Headers.SetCookie =
                $"{CookieName}={ids.CookieFor(issued)}; Max-Age={Decimals.Write((long)CookieLife.TotalSeconds)}; Path=/; HttpOnly; SameSite=Lax{(request.IsHttps ? "; Secure" : "")}";
            return new Entrant(issued, IsNumbered: false);
        }

        // No room has a Num below 0, so a lastnum that is no number is one that cannot be met.
        long? lastNum =
            request.Query["lastnum"] is not [var text, ..] ? null
            : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number
            : -1;
        var refusal = RoomSyntax.CheckId(own)
            ?? (
                IssuedIds.LooksIssued(own)
                    ? Refusal.NotAllowed("ids of that form are the server's to issue; choose another")
                    : null
            );
        return refusal is null ? new Entrant(own, IsNumbered: true, lastNum) : refusal;
    }
}
