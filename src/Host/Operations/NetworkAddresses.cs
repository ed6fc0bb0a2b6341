using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace Fairdice.Host.Operations;

/// <summary>Where other machines can reach a server, so that people can be told an address that works.</summary>
internal static class NetworkAddresses
{
    private const int Most = 3;

    /// <summary>The page's addresses, the likeliest first. None if the server listens on loopback alone.</summary>
    public static List<string> OfPage(IPAddress bind, int port, bool isSecure) =>
        [
            .. Reachable(bind, OwnAddresses())
                .Select(address => $"{(isSecure ? "https" : "http")}://{new IPEndPoint(address, port)}/"),
        ];

    public static IEnumerable<IPAddress> Reachable(
        IPAddress bind,
        IEnumerable<(IPAddress Address, bool HasGateway)> own
    )
    {
        bool takesBoth = bind.Equals(IPAddress.IPv6Any);
        if (!takesBoth && !bind.Equals(IPAddress.Any))
        {
            return IPAddress.IsLoopback(bind) ? [] : [bind];
        }

        // An interface with no gateway is most often a bridge for containers, which no friend is on.
        var usable = own.Where(each => !IsLocal(each.Address) && (takesBoth || IsVersion4(each.Address))).ToList();
        var routed = usable.FindAll(each => each.HasGateway);
        var likely = routed.Count > 0 ? routed : usable;
        return likely.Select(each => each.Address).OrderByDescending(IsVersion4).Take(Most);
    }

    private static bool IsVersion4(IPAddress address) => address.AddressFamily == AddressFamily.InterNetwork;

    private static bool IsLocal(IPAddress address) =>
        IPAddress.IsLoopback(address) || address.IsIPv6LinkLocal || address.GetAddressBytes() is [169, 254, _, _];

    private static List<(IPAddress Address, bool HasGateway)> OwnAddresses()
    {
        try
        {
            return
            [
                .. from card in NetworkInterface.GetAllNetworkInterfaces()
                where card.OperationalStatus != OperationalStatus.Down
                let properties = card.GetIPProperties()
                from unicast in properties.UnicastAddresses
                select (unicast.Address, properties.GatewayAddresses.Count > 0),
            ];
        }
        catch (NetworkInformationException)
        {
            // A sandbox may hide the interfaces, and the server works all the same.
            return [];
        }
    }
}
