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
        Monitoring.MapRoutes(app);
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
}
