using System.Net;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Terminals.Drawing;

namespace Fairdice.Host.Doors.Telnet.Commands;

/// <summary>
/// Tells where a receipt is. Checking it here would prove nothing, since the server would judge itself.
/// </summary>
/// <param name="key">The key that signs it.</param>
/// <param name="site">The HTTP door as this visitor would reach it, if that is known.</param>
internal sealed class ReceiptDirections(SigningKey key, Uri? site)
{
    public static Uri? SiteAt(IPAddress? address, int? port, bool usesTls)
    {
        if (address is null || port is not > 0)
        {
            return null;
        }

        var host = address.IsIPv4MappedToIPv6 ? address.MapToIPv4() : address;
        return new UriBuilder(usesTls ? "https" : "http", host.ToString(), port.Value).Uri;
    }

    public IEnumerable<Passage> For(string what, string path) =>
        [
            Passage.Say(site is null ? $"{what} is on this server's HTTP door, at" : $"{what} is at"),
            new Verbatim($"{site?.ToString() ?? "/"}{path}"),
            Passage.Say(
                "Check it on your own machine with `fairdice verify` and that address. It must be signed by the key"
            ),
            new Verbatim(key.PublicKey),
            Passage.Say("Type `help fair` for what that proves."),
        ];
}
