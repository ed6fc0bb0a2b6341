using Fairdice.Host.Operations.Settings;

namespace Fairdice.Host.Doors.Bayeux;

/// <summary>What Bayeux clients can grow.</summary>
internal static class BayeuxLimits
{
    public static Setting<int> Clients { get; } =
        Setting.Number(
            "max-bayeux-clients",
            "Bayeux clients in all. Each also counts as a connection from its address.",
            10_000,
            least: 0
        );

    public static Setting<int> Subscriptions { get; } =
        Setting.Number("max-bayeux-subscriptions", "Subscriptions of one Bayeux client.", 256);

    public static Setting<int> QueueBytes { get; } =
        Setting.Number(
            "max-bayeux-queue-bytes",
            "Messages that wait for one Bayeux client's next poll, before it is dropped.",
            4 * 1024 * 1024,
            least: 4096
        );

    public static Setting<int> RequestBytes { get; } =
        Setting.Number(
            "max-bayeux-request-bytes",
            "One Bayeux request or WebSocket message.",
            1024 * 1024,
            least: 4096,
            most: 16 * 1024 * 1024
        );

    public static IReadOnlyList<Setting> All { get; } = [Clients, Subscriptions, QueueBytes, RequestBytes];
}
