using System.Net;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Http;
using QRCoder;

namespace Fairdice.Host.Doors.Http.Trays;

/// <summary>The link by which people join a tray. Its QR code shows no more than its caller already knew.</summary>
internal static class Invitations
{
    public const string Svg = "image/svg+xml";

    private const int PixelsPerModule = 8;

    /// <summary>A link that held 127.0.0.1 would lead each friend to their own machine.</summary>
    public static string LinkTo(HttpRequest request, string game)
    {
        string? onNetwork = IsLocal(request.Host.Host)
            ? PageFeature.AddressesFor(request.HttpContext).FirstOrDefault()
            : null;
        return $"{onNetwork ?? JsonHttp.Home(request)}#/table/{game}";
    }

    public static IResult Draw(HttpRequest request, string game)
    {
        if (!Names.IsValid(game) || request.Host.Value?.Length > 255)
        {
            return JsonHttp.Refuse(Refusal.Syntax($"a tray's name is {Names.Rule}"));
        }

        using var modules = QRCodeGenerator.GenerateQrCode(LinkTo(request, game), QRCodeGenerator.ECCLevel.M);
        using var code = new SvgQRCode(modules);
        return Results.Text(code.GetGraphic(PixelsPerModule), Svg);
    }

    private static bool IsLocal(string host) =>
        IPAddress.TryParse(host, out var address)
            ? IPAddress.IsLoopback(address) || address.Equals(IPAddress.Any)
            : $".{host}".EndsWith(".localhost", StringComparison.OrdinalIgnoreCase);
}
