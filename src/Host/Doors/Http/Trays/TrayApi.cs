using Fairdice.Engine.Tray;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Http.Trays;

/// <summary>Trays over HTTP, for forums, chat bots and scripts, and the OpenAPI description of those routes.</summary>
internal static class TrayApi
{
    private const string Json = "application/json";
    private const string Tag = "Trays";

    public static void AddServices(IServiceCollection services)
    {
        services.AddSingleton<TrayVisits>();
        services.AddOpenApi(options =>
        {
            options.ShouldInclude = route => route.ActionDescriptor.EndpointMetadata.OfType<TagsAttribute>().Any();
            options.AddDocumentTransformer(
                (document, _, _) =>
                {
                    document.Info.Title = "Fairdice trays";
                    document.Info.Description =
                        "Signed dice rolls with permanent links. A server with a password wants it as a Bearer token.";
                    return Task.CompletedTask;
                }
            );
        });
    }

    public static void MapRoutes(WebApplication app)
    {
        MapTrays(app.MapGroup("/trays").WithTags(Tag));
        MapLedgers(app.MapGroup("/ledgers").WithTags(Tag));
        app.MapOpenApi("/openapi/{documentName}.json").AllowAnonymous();
    }

    private static void MapTrays(RouteGroupBuilder trays)
    {
        Post<OpenBody, Membership>(trays.MapPost("", TrayRoutes.OpenAsync), StatusCodes.Status201Created)
            .WithName("openTray")
            .WithSummary("Open an unlisted tray, and join it as its maker");
        Post<JoinBody, Membership>(trays.MapPost("/{game}/members", TrayRoutes.JoinAsync), StatusCodes.Status201Created)
            .WithName("joinTray")
            .WithSummary("Join a tray as a trusting member");
        Post<RollBody, EntryAnswer>(trays.MapPost("/{game}/rolls", TrayRoutes.RollAsync), StatusCodes.Status200OK)
            .Produces<EntryAnswer>(StatusCodes.Status202Accepted)
            .WithName("roll")
            .WithSummary("Roll dice, once for each Idempotency-Key. 202 means that the roll still waits for a member.");
        Post<EntryBody, EntryAnswer>(trays.MapPost("/{game}/entries", TrayRoutes.EnterAsync), StatusCodes.Status200OK)
            .WithName("enter")
            .WithSummary("Make any other entry, such as `move e2e4`, `deal main ben 5`, `lock` or `close`");
        trays
            .MapGet("/{game}/hand", TrayRoutes.SendHandAsync)
            .Produces<HandAnswer>()
            .ProducesProblem(StatusCodes.Status403Forbidden)
            .WithName("getHand")
            .WithSummary("The cards that you hold");
        trays
            .MapGet("/{game}/qr.svg", Invitations.Draw)
            .AllowAnonymous()
            .Produces<string>(contentType: Invitations.Svg)
            .WithName("getQrCode")
            .WithSummary("A QR code of the link by which people join");
    }

    private static void MapLedgers(RouteGroupBuilder ledgers)
    {
        ledgers
            .MapGet("/{id}", LedgerRoutes.SendLedgerAsync)
            .Produces<string>(contentType: LedgerRoutes.JsonLines)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithName("getLedger")
            .WithSummary("The ledger, with one certificate to a line");
        ledgers
            .MapGet("/{id}/{number}", LedgerRoutes.SendEntryAsync)
            .AllowAnonymous()
            .Produces<Certificate>(contentType: Json, additionalContentTypes: "text/html")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithName("getEntry")
            .WithSummary("An entry's permanent link: a page for a browser, and otherwise its certificate");
        ledgers
            .MapGet("/{id}/{number}.json", LedgerRoutes.SendCertificateAsync)
            .Produces<Certificate>(contentType: Json)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithName("getCertificate")
            .WithSummary("An entry's certificate");
    }

    // A body is read as JSON whatever its type says, since `curl -d` calls everything a form.
    private static RouteHandlerBuilder Post<TBody, TAnswer>(RouteHandlerBuilder route, int status)
        where TBody : notnull =>
        route
            .Accepts<TBody>(isOptional: true, Json, "*/*")
            .Produces<TAnswer>(status)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status403Forbidden)
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status429TooManyRequests)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
}
