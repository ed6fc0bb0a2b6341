using Fairdice.ClientLib;
using Fairdice.ClientLib.Testing;
using Fairdice.Engine;
using Fairdice.Engine.Rolls;

namespace MyBots;

public sealed class RollerTests
{
    [Fact]
    public async Task Two_rollers_take_turns()
    {
        var server = new InMemoryServer(seed: 7);
        var transcript = new Transcript();
        await using var ann = await server.ConnectAsync("ann", transcript);
        await using var bob = await server.ConnectAsync("bob");
        string game = await ann.NewTableAsync("rolls", "size=2");

        await Task.WhenAll(ann.PlayAsync(game, new Roller()), bob.PlayAsync(game, new Roller()));

        await Verify(transcript.ToString());
    }

    /// <summary>The bot under test. It rolls in its turn, and ends the game after four rolls.</summary>
    private sealed class Roller : Bot<RollsView>
    {
        public override string ChooseMove(RollsView view) => view.Rolls.Count < 4 ? "roll 2d6" : "closing";
    }
}
