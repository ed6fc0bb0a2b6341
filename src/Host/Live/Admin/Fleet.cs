namespace Fairdice.Host.Live.Admin;

internal enum OrderKind
{
    Status,
    Who,
    Say,
    Kick,
    LoadBans,
    Drain,

    /// <summary>Only the node that the argument names acts on it.</summary>
    DrainNode,
    Undrain,
}

/// <summary>
/// Something that each node does with its own connections. It is safe to do twice, but for <c>Say</c>.
/// </summary>
internal sealed record NodeOrder(OrderKind Kind, string Argument = "");

internal sealed record NodeReply(NodeRow Status)
{
    public bool HasAnswered { get; init; } = true;

    public bool TakesConnections { get; init; }

    /// <summary>The connections that the order reached.</summary>
    public int Reached { get; init; }

    public IReadOnlyList<PlayerRow> Players { get; init; } = [];

    public IReadOnlyList<AddressRow> Addresses { get; init; } = [];
}

/// <summary>Every node of the server, this one too.</summary>
internal interface IFleet
{
    Task<IReadOnlyList<NodeReply>> OrderAsync(NodeOrder order);
}

/// <summary>A server that is its only node.</summary>
internal sealed class LoneFleet(Steward steward) : IFleet
{
    public Task<IReadOnlyList<NodeReply>> OrderAsync(NodeOrder order) =>
        Task.FromResult<IReadOnlyList<NodeReply>>([steward.Obey(order, Environment.MachineName)]);
}
