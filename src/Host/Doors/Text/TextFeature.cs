using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Text;

/// <summary>The text protocol on its own port.</summary>
internal sealed class TextFeature : Feature
{
    public override IEnumerable<Door> Doors => [new("text", 0, listen => listen.UseConnectionHandler<TextDoor>())];

    public override void AddServices(IServiceCollection services, ServerSettings settings) =>
        services.AddSingleton<TextDoor>().AddSingleton<OpenDoors>();
}
