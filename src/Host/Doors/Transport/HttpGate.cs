using System.Buffers.Text;
using System.Text;
using Fairdice.Host.Live.Admin;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Budget;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using BadHttpRequestException = Microsoft.AspNetCore.Http.BadHttpRequestException;

namespace Fairdice.Host.Doors.Transport;

/// <summary>
/// Puts the <see cref="Gate"/> in front of the HTTP door: each connection is counted, and each route needs the password
/// unless it is anonymous.
/// </summary>
internal static class HttpGate
{
    public const string Challenge = "Bearer realm=\"fairdice\"";

    private const string Bearer = "Bearer ";
    private const string Basic = "Basic ";

    public static void CountConnections(ListenOptions listen) =>
        listen.Use(http =>
            connection => AdmitAsync(listen.ApplicationServices.GetRequiredService<Gate>(), connection, http)
        );

    /// <summary>A request arrives on a thread that other sockets share, and some routes take milliseconds.</summary>
    public static async Task RunInTurnAsync(HttpContext context, RequestDelegate next)
    {
        await Task.Yield();
        try
        {
            await ShareOf(context).BeginInTurnAsync(() => next(context));
        }
        catch (ConnectionResetException)
        {
            // A client that hangs up halfway through a body is no fault to log, and nor is one that dawdles.
            context.Abort();
        }
        catch (BadHttpRequestException bad) when (!context.Response.HasStarted)
        {
            await RefuseAsync(
                context,
                bad.StatusCode,
                Refusal.Syntax("the request's body is broken, or came too slowly")
            );
        }
    }

    public static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        context.Response.Headers.XContentTypeOptions = "nosniff";
        bool isAnonymous = context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null;
        if (isAnonymous || CheckPassword(context) is not { } refusal)
        {
            return next(context);
        }

        context.Response.Headers.WWWAuthenticate = Challenge;
        bool isThrottled = refusal.Code == ErrorCodes.Limit;
        int status = isThrottled ? StatusCodes.Status429TooManyRequests : StatusCodes.Status401Unauthorized;
        return RefuseAsync(context, status, refusal);
    }

    public static Refusal? CheckPassword(HttpContext context)
    {
        var gate = context.RequestServices.GetRequiredService<Gate>();
        if (!gate.NeedsPassword)
        {
            return null;
        }

        return PasswordOf(context.Request) is { } password
            ? gate.CheckPassword(context.Connection.RemoteIpAddress, password)
            : Gate.PasswordNeeded;
    }

    public static Task RefuseAsync(HttpContext context, int status, Refusal refusal)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync($"{refusal}\n");
    }

    private static Share ShareOf(HttpContext context)
    {
        var visit = context.Features.Get<Visit>();
        var address = context.Connection.RemoteIpAddress;

        // A proxy's connection serves one client after another, and the operator's loopback port is no door.
        bool isOneClient = visit is not null && Equals(address, DoorServices.AddressOf(visit.Socket));
        var budget = context.RequestServices.GetRequiredService<ServerBudget>();
        return budget.ShareOf(isOneClient ? visit!.Account : new Account(), address);
    }

    private static async Task AdmitAsync(Gate gate, ConnectionContext connection, ConnectionDelegate http)
    {
        // A proxy's clients are counted under their own addresses, request by request.
        var peer = DoorServices.AddressOf(connection);
        var pass = gate.Enter(gate.IsProxy(peer) ? null : peer);
        if (!pass.Ok)
        {
            await connection.Transport.Output.WriteAsync(ServiceUnavailable(pass.Refusal));
            await Linger.ForRequestAsync(connection);
            return;
        }

        using (pass.Value)
        {
            if (await HttpLease.RunAsync(connection, http) is { } successor)
            {
                await successor(connection);
            }
        }
    }

    // A refused connection is never handed to Kestrel, so its answer is spelled out.
    private static byte[] ServiceUnavailable(Refusal refusal)
    {
        string body = $"{refusal}\n";
        string headers = $"Content-Type: text/plain\r\nContent-Length: {body.Length}\r\nConnection: close\r\n";
        return Encoding.ASCII.GetBytes($"HTTP/1.1 503 Service Unavailable\r\n{headers}\r\n{body}");
    }

    /// <summary>
    /// From a Bearer or Basic header or, since a browser's WebSocket can set neither, from <c>?password=</c>.
    /// </summary>
    private static string? PasswordOf(HttpRequest request)
    {
        string header = request.Headers.Authorization.ToString();
        if (header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
        {
            return header[Bearer.Length..];
        }

        if (header.StartsWith(Basic, StringComparison.OrdinalIgnoreCase) && Base64.IsValid(header.AsSpan(Basic.Length)))
        {
            string userAndPassword = Encoding.UTF8.GetString(Convert.FromBase64String(header[Basic.Length..]));
            return userAndPassword.Split(':', 2)[^1];
        }

        return request.Query["password"].FirstOrDefault();
    }
}
