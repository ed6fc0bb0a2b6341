using Fairdice.ClientLib;
using Fairdice.Engine;

namespace Fairdice.Host.Cli.Arena;

/// <summary>A house bot in a committed seat. It connects as any client does, so it sees no more than one.</summary>
internal sealed class HouseContestant : IContestant
{
    private readonly CancellationTokenSource _stop = new();

    public HouseContestant(Bot bot, Invitation invitation) => Stopped = PlayAsync(bot, invitation);

    public Task<string> Stopped { get; }

    public string? LastError { get; private set; }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Stopped;
        _stop.Dispose();
    }

    private async Task<string> PlayAsync(Bot bot, Invitation invitation)
    {
        try
        {
            await using var client = await FairdiceClient.ConnectAsync(
                $"{invitation.TextDoor}",
                invitation.Player,
                _stop.Token
            );
            await client.PlayAsync(invitation.Game, bot, _stop.Token);
        }
        catch (Exception problem) when (problem is FairdiceException or OperationCanceledException)
        {
            LastError = (problem as FairdiceException)?.Message;
        }

        return "stopped";
    }
}
