using System.Net;
using System.Net.Sockets;
using Fairdice.Host.Operations.Settings;

namespace Fairdice.Host.Operations.Access;

/// <summary>The peers whose word is taken for who a client is.</summary>
internal sealed record TrustedProxies(IReadOnlyList<IPNetwork> Networks)
{
    public static Setting<TrustedProxies?> Setting { get; } =
        new(
            "trusted-proxy",
            "ADDRESS[/BITS]",
            "A proxy in front of the http door, whose X-Forwarded-For and X-Forwarded-Proto are believed. May be repeated.",
            null,
            text => new TrustedProxies([.. Settings.Setting.Split(text).SelectMany(Read)])
        )
        {
            Repeats = true,
        };

    public bool Contains(IPAddress? address) =>
        address is not null && Networks.Any(network => network.Contains(address));

    private static IPNetwork[] Read(string text)
    {
        if (text == "localhost")
        {
            return [Alone(IPAddress.Loopback), Alone(IPAddress.IPv6Loopback)];
        }

        // The framework would take 10.1 for 10.0.0.1, 010.0.0.1 for 8.0.0.1, and [::1]:80 for ::1.
        string written = text.Split('/')[0];
        bool isAddress = IPAddress.TryParse(written, out var address) && !written.Contains('[');
        if (!isAddress || (address!.AddressFamily == AddressFamily.InterNetwork && address.ToString() != written))
        {
            throw new FormatException("an IP address, or a network such as 10.0.0.0/8");
        }

        if (written == text)
        {
            return [Alone(address)];
        }

        // With every address trusted, any client could say that it is someone else.
        return IPNetwork.TryParse(text, out var network) && network.PrefixLength > 0
            ? [network]
            : throw new FormatException("a network such as 10.0.0.0/8 that leaves the clients out");
    }

    private static IPNetwork Alone(IPAddress address) => new(address, 8 * address.GetAddressBytes().Length);
}
