using Fairdice.ClientLib;
using Fairdice.Engine;
using Fairdice.Engine.Games;

namespace Fairdice.Host.Cli.Arena;

/// <summary>A house bot in a committed seat. It connects as any client does, so it sees no more than one.</summary>
internal sealed class HouseContestant : IContestant
{
    private readonly CancellationTokenSource _stop = new();

    public HouseContestant(Bot bot, Invitation invitation, KnownGames games) =>
        Stopped = PlayAsync(bot, invitation, games);

    public Task<string> Stopped { get; }

    public string? LastError { get; private set; }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Stopped;
        _stop.Dispose();
    }

    private async Task<string> PlayAsync(Bot bot, Invitation invitation, KnownGames games)
    {
        try
        {
            var options = new ClientOptions
            {
                Server = $"{invitation.TextDoor}",
                Name = invitation.Player,
                LoadedGames = games,
            };
            await using var client = await FairdiceClient.ConnectAsync(options, _stop.Token);
            await client.PlayAsync(invitation.Game, bot, _stop.Token);
        }
        catch (Exception problem) when (problem is FairdiceException or OperationCanceledException)
        {
            LastError = (problem as FairdiceException)?.Message;
        }

        return "stopped";
    }
}
