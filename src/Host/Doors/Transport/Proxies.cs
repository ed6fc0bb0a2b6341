using System.Net;
using Fairdice.Host.Operations.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Doors.Transport;

/// <summary>
/// Gives a request that came through a trusted proxy its client's address and scheme, for all that follows.
/// </summary>
internal static class Proxies
{
    public static void Use(WebApplication app, TrustedProxies? trusted)
    {
        if (trusted is null)
        {
            WarnOfFirstLocalProxy(app);
            return;
        }

        // With no limit, addresses are read from the last back to the first that is no trusted proxy's.
        var options = new ForwardedHeadersOptions
        {
            ForwardedHeaders = ForwardedHeaders.XForwardedFor | ForwardedHeaders.XForwardedProto,
            ForwardLimit = null,
        };
        options.KnownProxies.Clear();
        options.KnownIPNetworks.Clear();
        trusted.Networks.ToList().ForEach(options.KnownIPNetworks.Add);
        app.UseWhen(IsProxied, proxied => proxied.UseForwardedHeaders(options).Use(CountClientAsync));

        // The operator's loopback port is not the HTTP door, and so has no lease and no proxy.
        bool IsProxied(HttpContext context) =>
            trusted.Contains(context.Connection.RemoteIpAddress) && context.Features.Get<HttpLease>() is not null;
    }

    /// <summary>
    /// Loopback is spared the limits by address, so a proxy there that nobody has named turns them off for everyone.
    /// </summary>
    private static void WarnOfFirstLocalProxy(WebApplication app)
    {
        bool hasWarned = false;
        app.Use(
            (context, next) =>
            {
                bool isForwarded = context.Request.Headers.ContainsKey(
                    ForwardedHeadersDefaults.XForwardedForHeaderName
                );
                if (isForwarded && context.Connection.RemoteIpAddress is { } peer && IPAddress.IsLoopback(peer))
                {
                    WarnOnce(peer);
                }

                return next(context);
            }
        );

        void WarnOnce(IPAddress proxy)
        {
            if (!Interlocked.Exchange(ref hasWarned, true))
            {
                app.Services.GetRequiredService<ILogger<Gate>>().ProxyIsNotTrusted(proxy);
            }
        }
    }

    private static async Task CountClientAsync(HttpContext context, RequestDelegate next)
    {
        var pass = context.RequestServices.GetRequiredService<Gate>().EnterByProxy(context.Connection.RemoteIpAddress);
        if (!pass.Ok)
        {
            await HttpGate.RefuseAsync(context, StatusCodes.Status503ServiceUnavailable, pass.Refusal);
            return;
        }

        try
        {
            await next(context);
        }
        finally
        {
            context.Features.GetRequiredFeature<HttpLease>().DisposeAfterSuccessor(pass.Value);
        }
    }
}
