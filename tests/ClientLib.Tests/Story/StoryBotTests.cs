using Fairdice.ClientLib.Story;
using Fairdice.ClientLib.Testing;
using Fairdice.Engine;
using Fairdice.Engine.Story;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Story;

public class StoryBotTests
{
    [Theory]
    [InlineData("split")]
    [InlineData("tall-tale")]
    [InlineData("roles 2 @start => {on {a|b}? @start}")]
    public async Task Two_bots_play_with_every_move_signed(string grammar)
    {
        var server = new InMemoryServer();
        await using var alice = await server.ConnectAsync("alice");
        await using var bob = await server.ConnectAsync("bob");
        string game = await alice
            .NewTableAsync(
                "story",
                $"grammar={(grammar.Contains('@', StringComparison.Ordinal) ? server.PublishGrammar(grammar).Md5 : grammar)}"
            )
            .InTime();
        var results = await Task.WhenAll(
                alice.PlayAsync(game, new FirstOptionBot()),
                bob.PlayAsync(game, new FirstOptionBot())
            )
            .InTime();

        var receipt = results[0].Receipt!;
        Assert.Equal(Verdict.Fair, receipt.Verdict);
        Assert.All(receipt.Seats.Skip(1), seat => Assert.Matches("^key=[0-9A-F]{64} sig=[0-9A-F]{128}$", seat.Options));
        Assert.InRange(receipt.Moves!.Count, 6, 20);
        Assert.All(receipt.Moves, move => Assert.Matches(@"^(expand|answer) \d+ \w+ sig=[0-9A-F]{128}$", move.Move));
    }

    [Fact]
    public void The_guide_shows_this_bot() =>
        Assert.Contains(
            Repository.Read("docs/stories.md").Split("```csharp\n")[1].Split("```")[0],
            Repository.Read("tests/ClientLib.Tests/Story/StoryBotTests.cs")
        );
}

internal sealed class FirstOptionBot : Bot<StoryView>
{
    public override string ChooseMove(StoryView view) =>
        view.Moves >= 20 ? "closing"
        : view.Choices[0] is { IsInput: true } blank ? blank.Answer("Ada")
        : view.Choices[0].Expand(view.Choices[0].Options[0]);
}
