using System.Net;
using Fairdice.Host.Doors.Http.Trays;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Trays;

public sealed class InvitationTests
{
    [Theory]
    [InlineData("127.0.0.1:8", "127.0.0.1", "http://192.0.2.7:8/#/table/t")]
    [InlineData("localhost:8", "::1", "http://192.0.2.7:8/#/table/t")]
    [InlineData("[::1]:8", "::1", "http://192.0.2.7:8/#/table/t")]
    [InlineData("dice.example", "127.0.0.1", "http://dice.example/#/table/t")]
    [InlineData("localhost:8", "192.0.2.9", "http://localhost:8/#/table/t")]
    public void An_invitation_made_on_the_servers_own_machine_works_for_friends(string host, string from, string link)
    {
        var settings = new ServerSettings(Features.Settings, new Dictionary<string, string> { ["bind"] = "192.0.2.7" });
        using var services = new ServiceCollection().AddSingleton(settings).BuildServiceProvider();
        var context = new DefaultHttpContext
        {
            RequestServices = services,
            Request = { Scheme = "http", Host = new HostString(host) },
            Connection = { RemoteIpAddress = IPAddress.Parse(from), LocalPort = 8 },
        };

        Assert.Equal(link, Invitations.LinkTo(context.Request, "t"));
    }
}
