using Fairdice.ClientLib.Tables;
using Fairdice.Engine.Rolls;
using Fairdice.Protocol;

namespace Fairdice.ClientLib;

/// <summary>
/// A player's committed seat. It reveals and checks in the background, whether or not anyone reads its events.
/// </summary>
public sealed class Seat : TableHandle
{
    private readonly PlayerChannel _channel;

    internal Seat(PlayerChannel channel)
        : base(channel) => _channel = channel;

    /// <summary>The seat's number, from 1. It can move until the table starts.</summary>
    public int Number => _channel.Seat;

    /// <summary>The terms that fix the game.</summary>
    public Terms Terms => _channel.Terms;

    /// <summary>Waits until the table has started, and gives the number of players.</summary>
    public Task<int> WaitForStartAsync(CancellationToken cancellation = default) =>
        _channel.WaitForAsync(_channel.Started, "it started", cancellation);

    /// <summary>Rolls at a <c>rolls</c> table, once it has started, and gives the checked values.</summary>
    /// <param name="spec">Such as <c>2d6</c>, <c>3d8+2</c>, <c>shuffle:52</c> or <c>pick:6:49</c>.</param>
    /// <param name="label">What the roll is for. It is fixed before anyone reveals.</param>
    /// <param name="cancellation">Stops the waiting, not the roll.</param>
    public async Task<Roll> RollAsync(string spec, string? label = null, CancellationToken cancellation = default)
    {
        var move = MoveText.Parse(WireText.Words($"roll {spec}", label));
        var rolled = _channel.Rolls.Expect(move);
        await WaitForStartAsync(cancellation).ConfigureAwait(false);
        await _channel.SendAsync(move, cancellation).ConfigureAwait(false);
        return await _channel.WaitForAsync(rolled, "the roll", cancellation).ConfigureAwait(false);
    }
}
