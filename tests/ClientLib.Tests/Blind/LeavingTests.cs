using Fairdice.ClientLib.Testing;
using Fairdice.Engine.Take5.Bots;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Blind;

public sealed class LeavingTests
{
    [Theory]
    [InlineData("shuffle")]
    [InlineData("card")]
    [InlineData("stack")]
    public async Task A_player_who_leaves_hands_its_secret_over_and_the_other_finishes(string moment)
    {
        // Not every deal asks Ben for a stack.
        int seed = 1;
        while (!await TryLeavingAsync(seed, moment))
        {
            Assert.True(++seed < 20, $"No game came to `{moment}`.");
        }
    }

    private static async Task<bool> TryLeavingAsync(int seed, string moment)
    {
        var server = new InMemoryServer(seed);
        await using var ann = await server.ConnectAsync("ann");
        await using var ben = await server.ConnectAsync("ben");
        string game = await ann.NewTableAsync("take5", "deal=blind turn_count=4 deck_size=12 win_score=1");
        var stayer = await ann.JoinAsync(game, new JoinOptions { Bot = new LowestCardBot() });
        var leaver = await ben.JoinAsync(game);

        if (!await PlayUntilAsync(leaver, moment).InTime())
        {
            return false;
        }

        await leaver.CloseAsync().InTime();

        Assert.True((await stayer.WaitForResultAsync().InTime()).IsProved);
        Assert.Contains(await stayer.Events.ToListAsync(), line => line is TableEvent.GameLine { Verb: "faceup" });
        return true;
    }

    private static async Task<bool> PlayUntilAsync(Seat seat, string verb)
    {
        var hand = new Queue<string>();
        await foreach (var line in seat.Events.OfType<TableEvent.GameLine>())
        {
            if (line.Verb == verb)
            {
                return true;
            }

            if (line.Verb == "deal")
            {
                hand = new Queue<string>(line.Arguments.Split(' '));
            }
            else if (line.Verb == "card")
            {
                await seat.SendAsync($"card {hand.Dequeue()}");
            }
        }

        return false;
    }
}
