using Fairdice.Host.Doors.Text;
using Fairdice.Host.Live.Relay;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Relay;

/// <summary>Relay rooms, at <c>/g/ROOM</c> and on the text door.</summary>
internal sealed class RoomsFeature : Feature
{
    public override IEnumerable<Setting> Settings => RoomLimits.All;

    public override void AddServices(IServiceCollection services, ServerSettings settings)
    {
        services.AddSingleton<LocalRooms>().AddSingleton<IRooms>(provider => provider.GetRequiredService<LocalRooms>());
        services.AddSingleton<ISweepable>(provider => provider.GetRequiredService<LocalRooms>());
        services.AddSingleton<IssuedIds>().AddSingleton<RoomDoor>().AddSingleton<ITextExtension, RoomVerbs>();
    }

    public override void MapRoutes(WebApplication app) =>
        app.Map(RoomDoor.Prefix + "{**room}", context =>
            context.RequestServices.GetRequiredService<RoomDoor>().ServeAsync(context)
        );
}
