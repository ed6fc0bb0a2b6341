namespace Fairdice.Host.Live.Admin;

// What an operator can be shown. Nothing here comes from a table's journal, so no secret or hand can be among it.

internal sealed record StatusReport(string Key, long? OpenTables, IReadOnlyList<NodeRow> Nodes);

/// <summary>A lone server is one node. Its figures are null if it did not answer.</summary>
internal sealed record NodeRow(string Node, string Health)
{
    public string? Version { get; init; }

    public DateTimeOffset? Started { get; init; }

    public long? Connections { get; init; }

    public long? Players { get; init; }

    public long? MemoryMb { get; init; }
}

internal sealed record WhoReport(
    IReadOnlyList<PlayerRow> Players,
    IReadOnlyList<AddressRow> Addresses,
    string? Warning
);

internal sealed record PlayerRow(string Name, string? Address, bool Reserved, DateTimeOffset Since)
{
    public string? Node { get; init; }
}

internal sealed record AddressRow(string? Address, string Door, int Connections)
{
    public string? Node { get; init; }
}

/// <param name="Tables">In the order of their names.</param>
/// <param name="More">The name after which the list goes on, if it does.</param>
internal sealed record TablesReport(IReadOnlyList<TableRow> Tables, string? More);

/// <summary>Only a public table's game and stage are known without replaying it.</summary>
internal sealed record TableRow(string Game, bool Listed, string? Rules, string? Stage, IReadOnlyList<string> People);

internal sealed record BansReport(IReadOnlyList<BanRow> Bans);

internal sealed record BanRow(string Banned, DateTimeOffset Since, string? Reason);

/// <summary>What an action did, as a sentence.</summary>
internal sealed record Done(string Message);
