using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Http;

/// <summary>The HTTP door, with its routes for receipts and for operators. Other features add theirs.</summary>
internal sealed class HttpFeature : Feature
{
    public override IEnumerable<Door> Doors => [new("http", 1, null)];

    public override void MapRoutes(WebApplication app)
    {
        app.MapGet("/receipts/{id}", SendReceiptAsync);
        app.MapGet("/metrics", SendMetricsAsync);
        app.MapGet("/healthz", SendHealthAsync).AllowAnonymous();
    }

    private static async Task SendReceiptAsync(HttpContext context)
    {
        string id = ((string)context.Request.RouteValues["id"]!).ToLowerInvariant();
        var store = context.RequestServices.GetRequiredService<IStore>();
        byte[]? file = Hex.IsHex(id, 32) ? await Task.Run(() => store.FindReceipt(id)) : null;
        if (file is null)
        {
            var refusal = new Refusal(ErrorCodes.NotFound, "no receipt has that ID");
            await HttpGate.RefuseAsync(context, StatusCodes.Status404NotFound, refusal);
            return;
        }

        context.Response.ContentType = "application/json; charset=utf-8";
        context.Response.ContentLength = file.Length;
        await context.Response.Body.WriteAsync(file, context.RequestAborted);
    }

    private static Task SendMetricsAsync(HttpContext context)
    {
        context.Response.ContentType = "text/plain; version=0.0.4; charset=utf-8";
        return context
            .RequestServices.GetRequiredService<ServerMetrics>()
            .ExportAsync(context.Response.Body, context.RequestAborted);
    }

    private static Task SendHealthAsync(HttpContext context)
    {
        context.Response.ContentType = "text/plain; charset=utf-8";
        return context.RequestServices.GetRequiredService<Journal>().IsFailing
            ? HttpGate.RefuseAsync(context, StatusCodes.Status503ServiceUnavailable, Journal.Unavailable)
            : context.Response.WriteAsync("ok\n");
    }
}
