using System.Net;
using Fairdice.Host.Operations;

namespace Fairdice.Host.Tests.Operations;

public class NetworkAddressTests
{
    // A star marks an interface that has a gateway.
    private const string Laptop = "127.0.0.1 ::1 172.17.0.1 fe80::1* 2001:db8::7* 192.168.1.7* 169.254.3.3";

    [Theory]
    [InlineData("127.0.0.1", Laptop, "")]
    [InlineData("172.17.0.1", Laptop, "172.17.0.1")]
    [InlineData("0.0.0.0", Laptop, "192.168.1.7")]
    [InlineData("::", Laptop, "192.168.1.7 2001:db8::7")]
    [InlineData("0.0.0.0", "127.0.0.1 10.42.0.1", "10.42.0.1")]
    [InlineData("0.0.0.0", "127.0.0.1", "")]
    public void Friends_are_told_only_addresses_that_they_can_reach(string bind, string own, string told)
    {
        var cards = own.Split(' ').Select(word => (IPAddress.Parse(word.TrimEnd('*')), word.EndsWith('*')));
        Assert.Equal(told, string.Join(' ', NetworkAddresses.Reachable(IPAddress.Parse(bind), cards)));
    }

    [Fact]
    public void An_address_is_written_as_a_browser_takes_it() =>
        Assert.Equal(
            ["https://[2001:db8::7]:22201/"],
            NetworkAddresses.OfPage(IPAddress.Parse("2001:db8::7"), 22201, isSecure: true)
        );
}
