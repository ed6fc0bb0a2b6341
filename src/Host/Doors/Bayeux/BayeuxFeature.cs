using Fairdice.Host.Doors.Bayeux.Boswell;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>
/// <c>/faye</c> and <c>/id</c>: publish and subscribe, with the server's story tables on some of the channels.
/// </summary>
internal sealed class BayeuxFeature : Feature
{
    public override IEnumerable<Setting> Settings => BayeuxLimits.All;

    public override void AddServices(IServiceCollection services, ServerSettings settings) =>
        services
            .AddSingleton<Broker>()
            .AddSingleton<StoryChannels>()
            .AddSingleton<Responder>()
            .AddSingleton<HttpTransport>()
            .AddSingleton<SocketTransport>();

    public override void MapRoutes(WebApplication app)
    {
        // The password may come in the handshake's `ext`, so the route cannot ask for it.
        // CometD adds a message's type to the path, as in /faye/handshake.
        app.Map("/faye/{**type}", ServeAsync).AllowAnonymous();
        app.MapGet("/id", SendIdAsync);
    }

    private static Task ServeAsync(HttpContext context) =>
        context.WebSockets.IsWebSocketRequest
            ? context.RequestServices.GetRequiredService<SocketTransport>().ServeAsync(context)
            : context.RequestServices.GetRequiredService<HttpTransport>().ServeAsync(context);

    private static Task SendIdAsync(HttpContext context)
    {
        var response = context.Response;
        response.ContentType = "text/plain; charset=utf-8";
        response.Headers.CacheControl = "no-store";
        response.Headers.AccessControlAllowOrigin = "*";
        byte[] random = context.RequestServices.GetRequiredService<Entropy>().Bytes("channel id");
        return response.WriteAsync(Convert.ToHexStringLower(random, 0, 16));
    }
}
