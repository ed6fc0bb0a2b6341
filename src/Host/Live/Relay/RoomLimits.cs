using Fairdice.Host.Operations.Settings;

namespace Fairdice.Host.Live.Relay;

/// <summary>What clients can grow in the relay rooms.</summary>
internal static class RoomLimits
{
    public static Setting<int> Rooms { get; } = Setting.Number("max-rooms", "Relay rooms in all.", 20_000, least: 0);

    public static Setting<int> RoomsPerConnection { get; } =
        Setting.Number("max-rooms-per-connection", "Relay rooms that one text connection is in.", 16);

    public static Setting<int> HistoryBytes { get; } =
        Setting.Number(
            "max-room-history-bytes",
            "Recent messages that one relay room keeps for members who resume.",
            2 * 1024 * 1024,
            least: 0
        );

    public static IReadOnlyList<Setting> All { get; } = [Rooms, RoomsPerConnection, HistoryBytes];
}
