using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Fairdice.Host.Doors.Transport.WebSockets;

/// <summary>
/// The server's half of the opening handshake, as RFC 6455 section 4.2.2 has it. The framework's own would keep the
/// connection's pipes to itself.
/// </summary>
internal static class Upgrade
{
    private const string KeySuffix = "258EAFA5-E914-47DA-95CA-C5AB0DC85B11";
    private const string Version = "13";

    /// <summary>Tells a client that asks for another version of the protocol which one to ask for.</summary>
    public static Task CheckVersionAsync(HttpContext context, RequestDelegate next)
    {
        var asked = context.Request.Headers.SecWebSocketVersion;
        if (asked.Count == 0 || context.WebSockets.IsWebSocketRequest || asked == Version)
        {
            return next(context);
        }

        context.Response.Headers.SecWebSocketVersion = Version;
        context.Response.Headers.Upgrade = "websocket";
        var refusal = Refusal.Syntax($"this server speaks version {Version} of WebSocket");
        return HttpGate.RefuseAsync(context, StatusCodes.Status426UpgradeRequired, refusal);
    }

    /// <summary>
    /// Answers the request, and has <paramref name="successor"/> take the connection once the request has ended.
    /// </summary>
    [SuppressMessage(
        "Security",
        "CA5350",
        Justification = "The handshake prescribes SHA-1, and protects nothing with it."
    )]
    public static Task AcceptAsync(HttpContext context, ConnectionDelegate successor)
    {
        context.Features.GetRequiredFeature<HttpLease>().Successor = successor;
        var headers = context.Response.Headers;
        headers.Upgrade = "websocket";
        headers.SecWebSocketAccept = Convert.ToBase64String(
            SHA1.HashData(Encoding.ASCII.GetBytes(context.Request.Headers.SecWebSocketKey + KeySuffix))
        );
        return context.Features.GetRequiredFeature<IHttpUpgradeFeature>().UpgradeAsync();
    }
}
