using System.Net;
using Fairdice.Host.Live.Admin;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Fairdice.Host.Doors.Admin;

/// <summary>
/// The routes behind <c>fairdice admin</c>: on the HTTP door for a token's holder, and on a private port for the
/// server's own machine.
/// </summary>
internal sealed class AdminFeature : Feature
{
    public static Setting<string?> Token { get; } =
        Setting.Text(
            "admin-token",
            "TEXT",
            "Lets `fairdice admin` in from other machines. At least 16 characters, and not the password."
        );

    public static Setting<string> Local { get; } =
        Setting.Choice("local-admin", "Whether `fairdice admin` is let in by a file in the data folder.", "on", "off");

    public override IEnumerable<Setting> Settings => [Token, Local];

    public override void AddServices(IServiceCollection services, ServerSettings settings)
    {
        AdminGate.CheckToken(settings);
        services.AddSingleton<BanList>();
        services.AddHostedService(provider => provider.GetRequiredService<BanList>());
        services.AddSingleton<ISweepable>(provider => provider.GetRequiredService<BanList>());
        services.AddSingleton<AdminGate>();
        services.AddSingleton<ISweepable>(provider => provider.GetRequiredService<AdminGate>());
        services.AddSingleton<Steward>().AddSingleton<Overview>().AddSingleton<Actions>().AddSingleton<AdminRoutes>();
        services.TryAddSingleton<IFleet, LoneFleet>();
        if (LocalEntrance.FolderOf(settings) is not null)
        {
            services.AddSingleton<LocalEntrance>();
            services.AddHostedService(provider => provider.GetRequiredService<LocalEntrance>());
            services
                .AddOptions<KestrelServerOptions>()
                .Configure<LocalEntrance>((kestrel, entrance) => kestrel.Listen(IPAddress.Loopback, 0, entrance.Open));
        }
    }

    public override void MapRoutes(WebApplication app)
    {
        app.Use(
            (context, next) =>
            {
                context.Features.Get<Visit>()?.Address = context.Connection.RemoteIpAddress;
                return next(context);
            }
        );
        if (app.Services.GetService<LocalEntrance>() is { } entrance)
        {
            app.Use(entrance.KeepToAdminAsync);
        }

        // The players' password has no say here.
        app.Map("/admin/{**verb}", context =>
                context.RequestServices.GetRequiredService<AdminRoutes>().HandleAsync(context)
            )
            .AllowAnonymous();
    }
}
