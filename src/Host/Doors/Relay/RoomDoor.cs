using System.Globalization;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Doors.Transport.WebSockets;
using Fairdice.Host.Live.Relay;
using Fairdice.Host.Operations;
using Fairdice.Protocol;
using Fairdice.Protocol.Rooms;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Fairdice.Host.Doors.Relay;

/// <summary><c>/g/ROOM</c>: finds out who a WebSocket is, and carries its messages to the room.</summary>
internal sealed class RoomDoor(IRooms rooms, IssuedIds ids, Entropy entropy, LinkWatch watch)
{
    public const string Prefix = "/g/";

    private const long NumOfNoEvent = -1;
    private const string CookieName = "clientID";
    private const int BadLastNumCode = 4000;

    // Browsers keep no cookie for longer. Each visit sets it again.
    private static readonly TimeSpan CookieLife = TimeSpan.FromDays(400);

    public async Task ServeAsync(HttpContext context)
    {
        string room = RoomOf(context);
        var entrant = !context.WebSockets.IsWebSocketRequest
            ? Refusal.Syntax("/g/ROOM is a relay room, and speaks over a WebSocket")
            : RoomSyntax.CheckName(room) ?? Identify(context);
        if (!entrant.Ok)
        {
            bool isForbidden = entrant.Refusal.Code == ErrorCodes.NotAllowed;
            int status = isForbidden ? StatusCodes.Status403Forbidden : StatusCodes.Status400BadRequest;
            await HttpGate.RefuseAsync(context, status, entrant.Refusal);
            return;
        }

        // Only the room knows if there is space, and "no" is an HTTP status. So the member joins first, and the link
        // holds its Welcome.
        var link = new WebSocketLink(watch, dropsSilent: true);
        var connection = new SocketInRoom(
            link,
            entrant.Value.IsNumbered,
            entropy.InsecureStamp?.ToUnixTimeMilliseconds()
        );
        var admission = await rooms.JoinAsync(
            room,
            entrant.Value with
            {
                Address = context.Connection.RemoteIpAddress,
            },
            connection
        );
        if (admission.AsRefusal() is { } refusal)
        {
            await HttpGate.RefuseAsync(context, StatusCodes.Status503ServiceUnavailable, refusal);
            return;
        }

        await link.AcceptAsync(context, () => RelayAsync(link, room, connection, admission));
    }

    // The framework's path has every escape undone but %2F, so there a%2Fb and a%252Fb are the same.
    private static string RoomOf(HttpContext context)
    {
        string path = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?', 2)[0];
        return path.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase)
            ? Uri.UnescapeDataString(path[Prefix.Length..])
            : (string?)context.Request.RouteValues["room"] ?? "";
    }

    /// <summary>Null for a fresh join.</summary>
    private static long? ReadLastNum(string? text)
    {
        // Clients that have handled nothing yet say so in any of these ways.
        if (text is null or "" or "-1")
        {
            return null;
        }

        bool isNumber = long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long number);
        return isNumber ? number : NumOfNoEvent;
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
            if (admission == Admission.Admitted)
            {
                await rooms.LeaveAsync(room, connection);
            }
        }
    }

    private Result<Entrant> Identify(HttpContext context)
    {
        var query = context.Request.Query;
        if (query["id"] is not [{ } own, ..])
        {
            return IdentifyByCookie(context);
        }

        if (own.Length == 0)
        {
            return new Entrant(ids.Suggest(), IsNumbered: true);
        }

        if (RoomSyntax.CheckId(own) is { } malformed)
        {
            return malformed;
        }

        if (IssuedIds.LooksIssued(own))
        {
            return Refusal.NotAllowed("ids of that form are the server's to issue; choose another");
        }

        return new Entrant(own, IsNumbered: true, ReadLastNum(query["lastnum"].FirstOrDefault()));
    }

    private Entrant IdentifyByCookie(HttpContext context)
    {
        string id = ids.IdIn(context.Request.Cookies[CookieName]) ?? ids.Issue();
        string seconds = Decimals.Write((long)CookieLife.TotalSeconds);
        string secure = context.Request.IsHttps ? "; Secure" : "";
        context.Response.Headers.SetCookie =
            $"{CookieName}={ids.CookieFor(id)}; Max-Age={seconds}; Path=/; HttpOnly; SameSite=Lax{secure}";
        return new Entrant(id, IsNumbered: false);
    }
}
