using System.Text;
using Fairdice.Host.Operations.Access;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Transport;

/// <summary>Puts the <see cref="Gate"/> in front of the HTTP door: each connection is counted, and each route needs the password unless it is anonymous.</summary>
internal static class HttpGate
{
    private const string Bearer = "Bearer ";
    private const string Basic = "Basic ";

    public static void CountConnections(ListenOptions listen) =>
        listen.Use(next =>
            async connection =>
            {
                var pass = listen
                    .ApplicationServices.GetRequiredService<Gate>()
                    .Enter(DoorServices.AddressOf(connection));
                if (!pass.Ok)
                {
                    string body = $"{pass.Refusal}\n";
                    await connection.Transport.Output.WriteAsync(
                        Encoding.ASCII.GetBytes(
                            $"HTTP/1.1 503 Service Unavailable\r\nContent-Type: text/plain\r\nContent-Length: {body.Length}\r\nConnection: close\r\n\r\n{body}"
                        )
                    );
                    await Linger.ForRequestAsync(connection);
                    return;
                }

                using (pass.Value)
                {
                    if (await HttpLease.RunAsync(connection, next) is { } successor)
                    {
                        await successor(connection);
                    }
                }
            }
        );

    public static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        if (
            context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null
            || CheckPassword(context) is not { } refusal
        )
        {
            return next(context);
        }

        context.Response.Headers.WWWAuthenticate = "Bearer realm=\"fairdice\"";
        return RefuseAsync(
            context,
            refusal.Code == ErrorCodes.Limit ? StatusCodes.Status429TooManyRequests : StatusCodes.Status401Unauthorized,
            refusal
        );
    }

    /// <summary>Takes the password from a Bearer or Basic header or, since a browser's WebSocket can set neither, from <c>?password=</c>.</summary>
    public static Refusal? CheckPassword(HttpContext context)
    {
        var gate = context.RequestServices.GetRequiredService<Gate>();
        if (!gate.NeedsPassword)
        {
            return null;
        }

        string header = context.Request.Headers.Authorization.ToString();
        string? password =
            header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) ? header[Bearer.Length..]
            : header.StartsWith(Basic, StringComparison.OrdinalIgnoreCase)
            && System.Buffers.Text.Base64.IsValid(header.AsSpan(Basic.Length))
                ? Encoding.UTF8.GetString(Convert.FromBase64String(header[Basic.Length..])).Split(':', 2)[^1]
            : context.Request.Query["password"].FirstOrDefault();
        return password is null
            ? Gate.PasswordNeeded
            : gate.CheckPassword(context.Connection.RemoteIpAddress, password);
    }

    public static Task RefuseAsync(HttpContext context, int status, Refusal refusal)
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, "text/plain; charset=utf-8");
        return context.Response.WriteAsync($"{refusal}\n");
    }
}
