using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Telnet;

/// <summary>The door for people, on its own port.</summary>
internal sealed class TelnetFeature : Feature
{
    // Servers from before this door existed may have given its port to something else.
    public override IEnumerable<Door> Doors =>
        [new("telnet", 6, listen => listen.UseConnectionHandler<TelnetDoor>()) { IsOptional = true }];

    public override void AddServices(IServiceCollection services, ServerSettings settings) =>
        services.AddSingleton<TelnetDoor>();
}
