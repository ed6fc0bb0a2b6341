using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Live.Plugins;

/// <summary>The games that this server plays: its own, and those of <c>--games</c>.</summary>
internal sealed class PluginsFeature : Feature
{
    public static Setting<string?> Files { get; } =
        Setting.Text("games", "FILE.dll", "A plug-in game to load; give it once for each file.") with
        {
            Repeats = true,
        };

    public override IEnumerable<Setting> Settings => [Files];

    public override void AddServices(IServiceCollection services, ServerSettings settings) =>
        services.AddSingleton(provider =>
            GameFiles.Load(Setting.Split(settings.Get(Files)), provider.GetRequiredService<TimeProvider>())
        );
}
