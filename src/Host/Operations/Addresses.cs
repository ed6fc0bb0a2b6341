using System.Net;
using System.Net.Sockets;

namespace Fairdice.Host.Operations;

/// <summary>Which addresses count as one, wherever there is a limit by address.</summary>
internal static class Addresses
{
    /// <summary>
    /// Null for an address that is spared. One IPv6 customer has a whole /64, so that is what counts.
    /// </summary>
    public static IPAddress? KeyOf(IPAddress? address, bool sparesLoopback)
    {
        if (address is { IsIPv4MappedToIPv6: true })
        {
            address = address.MapToIPv4();
        }

        if (address is null || (IPAddress.IsLoopback(address) && sparesLoopback))
        {
            return null;
        }

        bool isVersion6 = address.AddressFamily == AddressFamily.InterNetworkV6;
        return isVersion6 ? new IPAddress([.. address.GetAddressBytes()[..8], .. new byte[8]]) : address;
    }
}
