using Fairdice.Host.Settings;

namespace Fairdice.Host;

/// <summary>The one place where doors and other features are registered.</summary>
internal static class Features
{
    public static IReadOnlyList<Feature> All { get; } =
    [
        new Host.Doors.Text.TextFeature(),
        new Host.Doors.Http.HttpFeature(),
        new Host.Doors.WebSockets.TextSocketFeature(),
        new Host.Doors.Binary.BinaryFeature(),
        new Host.Doors.Take5.Take5Feature(),
        new Host.Doors.Rooms.RoomsFeature(),
        new Host.Doors.Bayeux.BayeuxFeature(),
        new Host.Story.StoryFeature(),
        new Host.Arena.ArenaFeature(),
        new Host.Web.PageFeature(),
    ];

    public static IReadOnlyList<Door> Doors { get; } = [.. All.SelectMany(feature => feature.Doors).OrderBy(door => door.PortOffset)];

    public static IReadOnlyList<Setting> Settings { get; } =
        [.. CoreSettings.All, .. Doors.Select(door => door.PortSetting), .. Limits.All, .. All.SelectMany(feature => feature.Settings)];
}
