using System.Numerics;
using Fairdice.ClientLib.Tables;
using Fairdice.Protocol;

namespace Fairdice.ClientLib;

/// <summary>A table that this client hosts. A host holds no secret, so its assurance is the receipt's alone.</summary>
public sealed class HostedTable : TableHandle
{
    private readonly HostChannel _channel;

    internal HostedTable(HostChannel channel)
        : base(channel) => _channel = channel;

    /// <summary>Starts with the players who have a seat.</summary>
    public Task StartAsync(CancellationToken cancellation = default) =>
        _channel.SendAsync(new TableCommand.Start(), cancellation);

    /// <summary>
    /// A dice table's outcome, from 0, which the host learns before the players and before it can be checked.
    /// </summary>
    public Task<BigInteger> WaitForOutcomeAsync(CancellationToken cancellation = default) =>
        _channel.WaitForAsync(_channel.Outcome, "it had an outcome", cancellation);

    /// <summary>Shows everyone a dice table's outcome, or ends a <c>rolls</c> or story table as fair.</summary>
    public Task AnnounceAsync(CancellationToken cancellation = default) =>
        _channel.SendAsync(new TableCommand.Announce(), cancellation);
}
