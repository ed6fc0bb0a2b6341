using Fairdice.Host.Doors.Http.Trays;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Http;

/// <summary>The HTTP door, with its routes for trays, receipts and operators. Other features add theirs.</summary>
internal sealed class HttpFeature : Feature
{
    public override IEnumerable<Door> Doors => [new("http", 1, null)];

    public override void AddServices(IServiceCollection services, ServerSettings settings) =>
        TrayApi.AddServices(services);

    public override void MapRoutes(WebApplication app)
    {
        TrayApi.MapRoutes(app);
        app.MapGet("/receipts/{id}", SendReceiptAsync);
        Monitoring.MapRoutes(app);
    }

    private static async Task SendReceiptAsync(HttpContext context)
    {
        string id = ((string)context.Request.RouteValues["id"]!).ToLowerInvariant();
        var store = context.RequestServices.GetRequiredService<IStore>();
        var share = context
            .RequestServices.GetRequiredService<ServerBudget>()
            .ShareOf(new Account(), context.Connection.RemoteIpAddress);
        var opened = Hex.IsHex(id, 32) ? await ReceiptReader.OpenAsync(store, id, share) : ReceiptReader.NotFound;
        if (!opened.Ok)
        {
            await HttpGate.RefuseAsync(context, StatusOf(opened.Refusal), opened.Refusal);
            return;
        }

        using var receipt = opened.Value;
        context.Response.ContentType = "application/json; charset=utf-8";
        context.Response.ContentLength = receipt.Length;
        try
        {
            await foreach (byte[] stretch in receipt.ReadAsync(context.RequestAborted))
            {
                await context.Response.Body.WriteAsync(stretch, context.RequestAborted);
            }
        }
        catch (IOException)
        {
            context.Abort();
        }
    }

    private static int StatusOf(Refusal refusal) =>
        refusal.Code switch
        {
            ErrorCodes.NotFound => StatusCodes.Status404NotFound,
            ErrorCodes.Limit => StatusCodes.Status429TooManyRequests,
            _ => StatusCodes.Status503ServiceUnavailable,
        };
}
