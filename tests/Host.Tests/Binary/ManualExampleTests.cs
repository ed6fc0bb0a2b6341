using Fairdice.ClientLib.Binary;

namespace Fairdice.Host.Tests.Binary;

/// <summary>Runs the client that docs/topple.md shows.</summary>
public sealed class ManualExampleTests
{
    [Fact]
    public async Task The_manuals_client_plays_a_game_to_its_end()
    {
        await using var server = await TestServer.StartAsync("topple-players=1 topple-board=2x2");

        Assert.True(await PlayAsync(new BinaryOptions { Server = server.AddressOf("binary").ToString() }).InTime());
    }

    private static async Task<bool> PlayAsync(BinaryOptions options)
    {
        var client = await BinaryClient.JoinAsync(options, "ann");
        await client.AskForTicketAsync();
        while (true)
        {
            await using var connection = client;
            try
            {
                await foreach (var news in client.Events)
                {
                    if (news is BinaryEvent.YourTurn turn)
                    {
                        await client.MoveAsync(turn.Board.MovesFor(client.Team).First());
                    }
                    else if (news is BinaryEvent.GameEnded end)
                    {
                        return end.Winner == client.Team;
                    }
                }

                return false;
            }
            catch (ConnectionLostException)
            {
                client = await BinaryClient.RejoinAsync(options, client.Ticket!);
            }
        }
    }
}
