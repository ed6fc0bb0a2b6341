using Fairdice.ClientLib.Testing;
using Fairdice.Engine;
using Fairdice.Engine.Games;
using Fairdice.Engine.Rolls;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests;

public sealed class LockstepTests
{
    private const int Runs = 15;

    private readonly InMemoryServer _server = new(seed: 7);

    [Theory]
    [InlineData("take5", "size=3 turn_count=3 win_score=4 stack_size=2")]
    [InlineData("topple", "size=3 width=3 height=3")]
    [InlineData("story", "grammar=split size=2")]
    public Task Several_bots_give_the_same_transcripts_on_every_run(string rules, string terms) =>
        AssertRepeatsAsync(Decimals.Read(Terms.Parse(terms)["size"])!.Value, async clients =>
        {
            string game = await clients[0].NewTableAsync(rules, terms);
            var createBot = GameCatalog.Find(rules)!.FindHouseBot("random")!;
            var results = await Task.WhenAll(clients.Reverse().Select(client => client.PlayAsync(game, createBot())));
            Assert.All(results, result => Assert.Equal(Verdict.Fair, result.Verdict));
        });

    [Fact]
    public Task So_do_seats_that_a_test_drives_by_hand() => AssertRepeatsAsync(2, async clients =>
        {
            string game = await clients[0].NewTableAsync("rolls", "size=2");
            Seat[] seats = [await clients[0].JoinAsync(game), await clients[1].JoinAsync(game)];
            await Task.WhenAll(seats.Select(seat => seat.WaitForStartAsync()));
            await seats[1].SendAsync("roll d6");
            await Task.WhenAll(seats[0].RollAsync("d8"), seats[1].RollAsync("d10"));
            await Task.WhenAll(seats[0].CloseAsync(), seats[1].WaitForResultAsync());
        });

    [Fact]
    public Task So_do_the_members_of_a_tray() => AssertRepeatsAsync(3, async clients =>
        {
            string game = await clients[0].NewTableAsync("tray");
            var members = await Task.WhenAll(clients.Select(client => client.JoinTrayAsync(game)));
            await Task.WhenAll(members.Select(member => member.RollAsync("d20")));
            await members[0].EnterAsync("close");
            await Task.WhenAll(members.Select(member => member.WaitForEndAsync()));
        });

    [Fact]
    public async Task A_bot_that_never_stops_can_still_be_told_to_leave()
    {
        await using var ann = await _server.ConnectAsync("ann");
        string game = await ann.NewTableAsync("rolls", "size=1");
        var seat = await ann.JoinAsync(game, new JoinOptions { Bot = new Tireless() });

        Assert.NotNull((await seat.CloseAsync().InTime()).Receipt);
    }

    private static async Task AssertRepeatsAsync(int players, Func<FairdiceClient[], Task> play)
    {
        var runs = await Task.WhenAll(
            Enumerable.Range(0, Runs).Select(_ => Task.Run(() => RecordAsync(players, play)))
        );
        Assert.All(runs, run => Assert.Equal(runs[0], run));
    }

    private static async Task<string> RecordAsync(int players, Func<FairdiceClient[], Task> play)
    {
        var server = new InMemoryServer(seed: 7);
        var transcripts = Enumerable.Range(0, players).Select(_ => new Transcript()).ToList();
        var clients = await Task.WhenAll(transcripts.Select((each, index) => server.ConnectAsync($"bot{index}", each)));
        await play(clients).InTime();
        await Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));
        return string.Join('\n', transcripts);
    }

    private sealed class Tireless : Bot<RollsView>
    {
        public override string ChooseMove(RollsView view) => "roll d6";
    }
}
