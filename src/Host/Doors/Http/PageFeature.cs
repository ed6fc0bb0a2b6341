using System.Net;
using System.Security.Cryptography;
using Fairdice.Engine.Games;
using Fairdice.Engine.Games.Plugins;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Net.Http.Headers;

namespace Fairdice.Host.Doors.Http;

/// <summary>
/// The page's files, from the assembly: the page and the JavaScript client. They hold no secret, so they need no
/// password.
/// </summary>
internal sealed class PageFeature : Feature
{
    // Only the page's own files run, nothing is fetched from elsewhere, and no string can become markup or script.
    public const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types 'none'";

    private const string PageFolder = "page/";
    private const string ClientFolder = "clients/js/";

    private static readonly string[] Methods = [HttpMethods.Get, HttpMethods.Head];

    private static readonly Dictionary<string, string> ContentTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".json"] = "application/json; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public override void MapRoutes(WebApplication app)
    {
        app.MapGet("/page/addresses", SendAddressesAsync).AllowAnonymous();
        app.MapGet("/page/games", SendGamesAsync).AllowAnonymous();
        foreach (string resource in typeof(PageFeature).Assembly.GetManifestResourceNames())
        {
            // A build on Windows names the resources with backslashes.
            string path = resource.Replace('\\', '/');
            if (!ContentTypes.TryGetValue(Path.GetExtension(path), out string? type))
            {
                continue;
            }

            var file = new Lazy<IResult>(() => Load(resource, type));
            foreach (string route in RoutesOf(path))
            {
                app.MapMethods(route, Methods, context => SendAsync(context, file.Value)).AllowAnonymous();
            }
        }
    }

    /// <summary>
    /// The page's addresses on the network, one to a line, for invitations that are made on the server's own machine.
    /// Nobody else needs them, so nobody else is told.
    /// </summary>
    public static List<string> AddressesFor(HttpContext context)
    {
        var request = context.Request;
        bool isFromHere = context.Connection.RemoteIpAddress is { } remote && IPAddress.IsLoopback(remote);
        bool isProxied = request.Headers.ContainsKey("X-Forwarded-For") || request.Headers.ContainsKey("Forwarded");
        var bind = context.RequestServices.GetRequiredService<ServerSettings>().Get(CoreSettings.Bind);
        return isFromHere && !isProxied
            ? NetworkAddresses.OfPage(bind, context.Connection.LocalPort, request.IsHttps)
            : [];
    }

    private static Task SendAddressesAsync(HttpContext context) =>
        SendAsync(context, Results.Text(string.Join('\n', AddressesFor(context))));

    /// <summary>The plug-in games, so that the page can offer them and show their rules.</summary>
    private static Task SendGamesAsync(HttpContext context)
    {
        var plugins = context.RequestServices.GetRequiredService<KnownGames>().All.OfType<PluginKind>();
        var described = plugins.Select(kind => new
        {
            kind.Name,
            kind.Help,
            kind.MinPlayers,
            HasBot = kind.HouseBots.Count > 0,
        });
        return SendAsync(context, Results.Json(described));
    }

    private static string[] RoutesOf(string path)
    {
        if (path == $"{PageFolder}index.html")
        {
            return ["/"];
        }

        // The page imports the client by its place in the source tree, and other sites by its released route.
        if (path.StartsWith(ClientFolder, StringComparison.Ordinal))
        {
            return [$"/{path}", $"/page/fairdice/{path[ClientFolder.Length..]}"];
        }

        return path.StartsWith(PageFolder, StringComparison.Ordinal) ? [$"/{path}"] : [];
    }

    private static IResult Load(string resource, string type)
    {
        using var stream = typeof(PageFeature).Assembly.GetManifestResourceStream(resource)!;
        byte[] content = new byte[stream.Length];
        stream.ReadExactly(content);
        string tag = Convert.ToHexStringLower(SHA256.HashData(content), 0, 16);
        return Results.Bytes(content, type, entityTag: new EntityTagHeaderValue($"\"{tag}\""));
    }

    private static Task SendAsync(HttpContext context, IResult file)
    {
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers["Referrer-Policy"] = "no-referrer";

        // Asking each time keeps a browser from mixing the modules of two versions.
        headers.CacheControl = "no-cache";
        return file.ExecuteAsync(context);
    }
}
