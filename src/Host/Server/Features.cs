using Fairdice.Host.Cluster;
using Fairdice.Host.Doors.Admin;
using Fairdice.Host.Doors.Bayeux;
using Fairdice.Host.Doors.Binary;
using Fairdice.Host.Doors.Http;
using Fairdice.Host.Doors.Relay;
using Fairdice.Host.Doors.Take5;
using Fairdice.Host.Doors.Telnet;
using Fairdice.Host.Doors.Text;
using Fairdice.Host.Live.Plugins;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Settings;

namespace Fairdice.Host.Server;

/// <summary>The one place where doors and other features are registered.</summary>
internal static class Features
{
    public static IReadOnlyList<Feature> All { get; } =
    [
        new TextFeature(),
        new HttpFeature(),
        new TextSocketFeature(),
        new BinaryFeature(),
        new Take5Feature(),
        new TelnetFeature(),
        new RoomsFeature(),
        new BayeuxFeature(),
        new GrammarsFeature(),
        new PluginsFeature(),
        new PageFeature(),
        new ClusterFeature(),
        new AdminFeature(),
    ];

    public static IReadOnlyList<Door> Doors { get; } =
    [.. All.SelectMany(feature => feature.Doors).OrderBy(door => door.PortOffset)];

    public static IReadOnlyList<Setting> Settings { get; } =
    [
        .. CoreSettings.All,
        TrustedProxies.Setting,
        .. Doors.Select(door => door.PortSetting),
        .. Limits.All,
        .. All.SelectMany(feature => feature.Settings),
    ];
}
