using Fairdice.Host.Doors.Http;
using Fairdice.Host.Doors.Text;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.WebSockets;

/// <summary><c>/ws</c>: the text door itself, behind a WebSocket.</summary>
internal sealed class TextSocketFeature : Feature
{
    // The protocol asks for the password itself, so the route need not.
    public override void MapRoutes(WebApplication app) => app.Map("/ws", ServeAsync).AllowAnonymous();

    private static async Task ServeAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            await HttpGate.RefuseAsync(context, StatusCodes.Status400BadRequest, Refusal.Syntax("/ws speaks the text protocol over a WebSocket"));
            return;
        }

        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        var door = context.RequestServices.GetRequiredService<TextDoor>();
        var lines = new WebSocketLines(socket);
        await lines.RunAsync(door.RunAsync(lines, context.Connection.RemoteIpAddress, socket.Abort), door.Services.Time);
    }
}
