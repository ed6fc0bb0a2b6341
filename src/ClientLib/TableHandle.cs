using Fairdice.ClientLib.Tables;
using Fairdice.Protocol;

namespace Fairdice.ClientLib;

/// <summary>A table that this client follows, through any number of lost connections.</summary>
public class TableHandle
{
    private readonly TableChannel _channel;

    internal TableHandle(TableChannel channel) => _channel = channel;

    /// <summary>The table's name.</summary>
    public string Game => _channel.Game;

    /// <summary>
    /// Each of the table's events once, in order, from its first. There is one such sequence, for one reader.
    /// </summary>
    public IAsyncEnumerable<TableEvent> Events => _channel.Events;

    internal string PlayerName => _channel.PlayerName;

    /// <summary>Has the table's <c>presence</c> lines among the events from now on, after a rejoin too.</summary>
    internal void FollowPresence() => _channel.FollowPresence();

    internal Task SettleAsync() => _channel.SettleAsync();

    /// <summary>Waits for the table's end, and gives its checked receipt.</summary>
    /// <exception cref="ServerFraudException">The server was caught lying.</exception>
    /// <exception cref="FairdiceException">The server is out of reach.</exception>
    public Task<TableResult> WaitForResultAsync(CancellationToken cancellation = default) =>
        _channel.Result.WaitAsync(cancellation);

    /// <summary>
    /// Sends a move, chat or request as a person would type it, and completes when the table has taken it. A move
    /// counts once.
    /// </summary>
    /// <exception cref="RefusedException">The table refused it.</exception>
    public Task SendAsync(string message, CancellationToken cancellation = default) =>
        _channel.SendAsync(MoveText.Parse(message), cancellation);

    /// <summary>Sends <c>closing</c>, and waits for what comes of it.</summary>
    public async Task<TableResult> CloseAsync(CancellationToken cancellation = default)
    {
        await _channel.SendAsync(new TableCommand.Closing(), cancellation).ConfigureAwait(false);
        return await WaitForResultAsync(cancellation).ConfigureAwait(false);
    }
}
