namespace Fairdice.Host.Operations.Settings;

/// <summary>What clients can grow on this server. Each default is well above what play needs.</summary>
internal static class Limits
{
    public static Setting<int?> MemoryMegabytes { get; } =
        Setting.OptionalNumber(
            "max-memory-mb",
            "The memory that clients may hold in all. By default, half of what the machine or the container gives the heap."
        );

    public static Setting<int?> DiskMegabytes { get; } =
        Setting.OptionalNumber(
            "max-disk-mb",
            "What clients may store in a day. By default, half of the disk's free space, or 65536 with --database."
        );

    public static Setting<int> Connections { get; } = Setting.Number("max-connections", "Connections in all.", 50_000);

    public static Setting<int> ConnectionsPerAddress { get; } =
        Setting.Number(
            "max-connections-per-address",
            "Connections from one address; loopback is spared unless this is set.",
            256
        );

    public static Setting<int> GuessesPerAddress { get; } =
        Setting.Number(
            "max-guesses-per-address",
            "Wrong passwords, secrets and keys a minute from one address; loopback is spared unless this is set.",
            30
        );

    public static Setting<int> MessageRate { get; } =
        Setting.Number(
            "max-message-rate",
            "Messages a second from one connection, after a burst of as many. A faster sender is slowed.",
            10_000
        );

    public static Setting<int> HandshakeSeconds { get; } =
        Setting.Number(
            "handshake-seconds",
            "The time in which a connection must get past the password, or else send its first message.",
            120,
            most: 86_400
        );

    public static Setting<int> QueueBytes { get; } =
        Setting.Number(
            "max-queue-bytes",
            "Unread output for one connection, replays aside, before it is closed.",
            4 * 1024 * 1024,
            least: 4096
        );

    public static Setting<int> Sessions { get; } =
        Setting.Number("max-sessions", "Sessions without a reserved name. Idle ones make room for new ones.", 200_000);

    public static Setting<int> ReservedNames { get; } =
        Setting.Number("max-reserved-names", "Names reserved by a secret.", 100_000, least: 0);

    public static Setting<int> Tables { get; } =
        Setting.Number("max-tables", "Open tables in all. As many closed ones are kept for replay.", 1_000_000);

    public static Setting<int> TablesPerSession { get; } =
        Setting.Number(
            "max-tables-per-session",
            "Open tables that one session is at, and that one connection watches.",
            1000
        );

    public static Setting<int?> ReceiptDays { get; } =
        Setting.OptionalNumber(
            "receipt-days",
            "Days for which receipts are kept. By default, for ever.",
            most: 100_000
        );

    public static IReadOnlyList<Setting> All { get; } =
    [
        MemoryMegabytes,
        DiskMegabytes,
        Connections,
        ConnectionsPerAddress,
        GuessesPerAddress,
        MessageRate,
        HandshakeSeconds,
        QueueBytes,
        Sessions,
        ReservedNames,
        Tables,
        TablesPerSession,
        ReceiptDays,
    ];
}
