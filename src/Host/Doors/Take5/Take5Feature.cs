using Fairdice.Engine.Take5;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Doors.Take5;

/// <summary>Take 5 as a stream of JSON, on its own port.</summary>
internal sealed class Take5Feature : Feature
{
    public const string DoorName = "take5";

    public static Setting<int> Players { get; } =
        Setting.Number(
            "take5-players",
            "The size of the tables that the take5 door opens.",
            Take5Terms.MinPlayers,
            Take5Terms.MinPlayers,
            Take5Terms.MaxPlayers
        );

    public override IEnumerable<Setting> Settings => [Players];

    public override IEnumerable<Door> Doors => [new(DoorName, 4, listen => listen.UseConnectionHandler<Take5Door>())];

    public override void AddServices(IServiceCollection services, ServerSettings settings) =>
        services.AddSingleton<Matchmaker>().AddSingleton<Take5Door>();
}
