using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Doors.Transport.WebSockets;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Text;

/// <summary><c>/ws</c>: the text door itself, behind a WebSocket.</summary>
internal sealed class TextSocketFeature : Feature
{
    public override void AddServices(IServiceCollection services, ServerSettings settings) =>
        services.AddSingleton<LinkWatch>();

    // The protocol asks for the password itself, so the route need not.
    public override void MapRoutes(WebApplication app) => app.Map("/ws", ServeAsync).AllowAnonymous();

    private static async Task ServeAsync(HttpContext context)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            await HttpGate.RefuseAsync(
                context,
                StatusCodes.Status400BadRequest,
                Refusal.Syntax("/ws speaks the text protocol over a WebSocket")
            );
            return;
        }

        // As on TCP, the kernel finds a dead link, so a client need not answer pings.
        var link = new WebSocketLink(context.RequestServices.GetRequiredService<LinkWatch>(), dropsSilent: false);
        var door = context.RequestServices.GetRequiredService<TextDoor>();
        var lines = new WebSocketLines(link);
        var address = context.Connection.RemoteIpAddress;
        await link.AcceptAsync(context, () => lines.RunAsync(door.RunAsync(lines, address, link.Abort)));
    }
}
