using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Http;

/// <summary>The routes for load balancers and Prometheus.</summary>
internal static class Monitoring
{
    public static void MapRoutes(WebApplication app)
    {
        app.MapGet("/metrics", SendMetricsAsync);
        app.MapMethods("/healthz", [HttpMethods.Get, HttpMethods.Head], SendHealthAsync).AllowAnonymous();
    }

    private static Task SendMetricsAsync(HttpContext context)
    {
        var metrics = context.RequestServices.GetRequiredService<ServerMetrics>();
        context.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return metrics.ExportAsync(context.Response.Body, context.RequestAborted);
    }

    private static Task SendHealthAsync(HttpContext context)
    {
        var troubles = context.RequestServices.GetRequiredService<Troubles>().Current;
        string summary = $"{string.Join(", ", troubles.Select(trouble => trouble.Summary))}; deadlines rest";
        if (troubles.Any(trouble => trouble.StopsPlay))
        {
            return HttpGate.RefuseAsync(
                context,
                StatusCodes.Status503ServiceUnavailable,
                Journal.Unavailable with
                {
                    Text = summary,
                }
            );
        }

        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.Response.WriteAsync(troubles.Count == 0 ? "ok\n" : $"degraded: {summary}\n");
    }
}
