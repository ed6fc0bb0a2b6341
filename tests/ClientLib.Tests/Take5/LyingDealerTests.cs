using System.Text.RegularExpressions;
using Fairdice.ClientLib.Testing;
using Fairdice.Engine;
using Fairdice.Engine.Take5;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Take5;

/// <summary>
/// Alice, in seat 1, is lied to about the first deal of a long game. She must notice by the time it is unsealed.
/// </summary>
public sealed class LyingDealerTests
{
    private const string Envelope = "G t1 | P ";

    private readonly InMemoryServer _server = new();
    private readonly List<string> _transcript = [];

    [Fact]
    public async Task An_honest_dealer_is_believed()
    {
        var result = await PlayAsync(line => [line]).InTime();

        Assert.Equal(Verdict.Fair, result.Verdict);
        Assert.Contains(_transcript, line => line.Contains("P share 2 ", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("^deal .*", "$0 104", "104` where the game gives `deal ")]
    [InlineData("^deal .*", "$0\n$0", "where the game gives `board ")]
    [InlineData("^(board \\d+) (\\d+) (\\d+) (\\d+)$", "$1 $2 $4 $3", "where the game gives `board ")]
    [InlineData("^(played.* )2:\\d+", "${1}2:104", "`chosen 2`, which no legal move gives")]
    [InlineData("^unseal 1 .*", "", "`draw 2 deal` before the play that leads to it could be proved")]
    [InlineData("^(unseal 1 ).{8}", "${1}00000000", "its secret for draw 1 does not match")]
    [InlineData("^draw 1 deal", "draw 1 peek", "`draw 1 peek` where the game gives `draw 1 deal`")]
    [InlineData("^draw 1 deal", "deal 1 2 3", "`deal 1 2 3` where the game gives `draw 1 deal`")]
    public async Task A_lie_about_a_deal_is_fraud_before_the_next_secret_is_revealed(
        string pattern,
        string replacement,
        string finding
    )
    {
        var fraud = await Assert.ThrowsAsync<ServerFraudException>(() =>
            PlayAsync(line =>
                    Regex
                        .Replace(line.Replace(Envelope, "", StringComparison.Ordinal), pattern, replacement)
                        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                        .Select(message =>
                            line.StartsWith(Envelope, StringComparison.Ordinal) ? Envelope + message : message
                        )
                )
                .InTime()
        );

        Assert.Contains(finding, fraud.Message, StringComparison.Ordinal);
        Assert.DoesNotContain(_transcript, line => line.Contains("P share 2 ", StringComparison.Ordinal));
    }

    private async Task<TableResult> PlayAsync(Func<string, IEnumerable<string>> tamper)
    {
        await using var harry = await _server.ConnectAsync("harry");
        await using var bob = await _server.ConnectAsync("bob");
        await using var alice = await FairdiceClient.ConnectAsync(
            _server.OptionsFor("alice") with
            {
                OpenLink = _ => Task.FromResult<Links.ILink>(new TamperedLink(_server.Open(), tamper)),
                Transcript = new Transcript(_transcript.Add),
            }
        );
        await harry.HostAsync(
            "t1",
            new TableOptions
            {
                Rules = "take5",
                Terms = Terms.Parse("win_score=40"),
                Size = 2,
            }
        );
        var seat = await alice.JoinAsync("t1", new JoinOptions { Bot = new LowestFirst() });
        await bob.JoinAsync("t1", new JoinOptions { Bot = new LowestFirst() });
        return await seat.WaitForResultAsync();
    }

    private sealed class LowestFirst : Bot<Take5View>
    {
        public override string ChooseMove(Take5View view) =>
            view.MustTakeStack ? $"stack {view.Board.Cheapest.Name}" : $"card {view.Hand[0].Face}";
    }
}
