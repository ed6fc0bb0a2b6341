using Fairdice.ClientLib.Testing;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Tray;

public sealed class TrayMemberTests
{
    private readonly InMemoryServer _server = new();

    [Fact]
    public async Task The_manuals_example_runs()
    {
        await using var ann = await _server.ConnectAsync("ann");
        await using var ben = await _server.ConnectAsync("ben");

        string game = await ann.NewTableAsync("tray");
        TrayMember annsTray = await ann.JoinTrayAsync(game);
        TrayMember bensTray = await ben.JoinTrayAsync(game);

        TrayEntry roll = await annsTray.RollAsync("2d20kh1+4 # to hit");
        long? total = roll.State == TrayEntryState.Complete ? roll.Results[0].Value : null;
        await bensTray.EnterAsync("move takes cover");

        await annsTray.EnterAsync("close").InTime();
        var seenByBen = await bensTray
            .Events.OfType<TrayEvent.Entered>()
            .Select(news => news.Entry)
            .ToListAsync()
            .AsTask()
            .InTime();
        Assert.InRange(total!.Value, 5, 24);
        Assert.Equal(["server", "ann", "ben"], roll.Contributors);
        Assert.Equal(roll.Results, seenByBen.Single(entry => entry.Number == roll.Number && entry.HasMySecret).Results);
    }

    [Fact]
    public async Task The_manuals_game_of_cards_and_bids_runs()
    {
        await using var annsClient = await _server.ConnectAsync("ann");
        await using var bensClient = await _server.ConnectAsync("ben");
        var ann = await annsClient.JoinTrayAsync(await annsClient.NewTableAsync("tray"));
        var ben = await bensClient.JoinTrayAsync(ann.Game);

        await ann.ShuffleAsync("main", "standard");
        await ann.DealAsync("main", "ann", 5);
        await ben.DealAsync("main", "ben", 5);
        IReadOnlyList<TrayCard> hand = ben.Hand("main");
        await ben.ShowAsync([hand[0]]);

        Task<TrayRound> bidding = ann.SealAsync("bid", ["ben"], "40");
        await ben.SealAsync("bid", ["ann"], "pass");
        string bensBid = (await bidding).Choices["ben"];

        TrayEntry audit = await ann.AuditAsync("main");

        Assert.Equal("pass", bensBid);
        Assert.Equal(hand.Select(card => card.Face), audit.Cards.Skip(5).Select(card => card.Face));
        Assert.Equal(10, audit.Cards.Select(card => card.Face).OfType<string>().Distinct().Count());
        Assert.Empty(ann.Hand("main"));
        await Assert.ThrowsAsync<RefusedException>(() => ann.ShowAsync(hand).InTime());
    }

    [Fact]
    public async Task A_round_that_someone_leaves_ends_without_any_choice()
    {
        await using var annsClient = await _server.ConnectAsync("ann");
        await using var bensClient = await _server.ConnectAsync("ben");
        var ann = await annsClient.JoinTrayAsync(await annsClient.NewTableAsync("tray"));
        var ben = await bensClient.JoinTrayAsync(ann.Game);

        var bidding = ann.SealAsync("bid", ["ben"], "40");
        await ann.MoveAsync("your bid?").InTime();
        await ben.LeaveAsync().InTime();

        Assert.Equal(["ann", "ben"], (await bidding.InTime()).Missing);
    }

    [Fact]
    public async Task Many_rolls_at_once_each_get_their_own_answer_and_a_refusal_is_given_to_its_command()
    {
        await using var ann = await _server.ConnectAsync("ann");
        var tray = await ann.JoinTrayAsync(await ann.NewTableAsync("tray"));

        var rolls = Enumerable.Range(2, 40).Select(sides => tray.RollAsync($"d{sides}")).ToList();
        var refused = tray.EnterAsync("unhide 2");
        var hidden = tray.RollAsync("hidden d6");

        Assert.Equal(
            Enumerable.Range(2, 40).Select(sides => $"roll 1d{sides}"),
            (await Task.WhenAll(rolls).InTime()).Select(roll => roll.Text)
        );
        Assert.Equal(ErrorCodes.NotFound, (await Assert.ThrowsAsync<RefusedException>(() => refused)).Refusal.Code);
        Assert.Single((await hidden.InTime()).Results);
        await Assert.ThrowsAsync<RefusedException>(() => tray.RollAsync("d1!"));
    }

    [Fact]
    public async Task The_maker_lets_people_in_and_a_member_who_was_removed_can_come_back()
    {
        await using var ann = await _server.ConnectAsync("ann");
        await using var ben = await _server.ConnectAsync("ben");
        var tray = await ann.JoinTrayAsync(await ann.NewTableAsync("tray", "admit=ask"));
        await using var knocks = tray.Events.OfType<TrayEvent.Knocked>().GetAsyncEnumerator();

        await Assert.ThrowsAsync<RefusedException>(() => KnockAsync(admit: false));
        var first = await KnockAsync(admit: true);
        await tray.EnterAsync("remove ben").InTime();
        await first.WaitForEndAsync().InTime();
        await tray.RollAsync("d6").InTime();

        var second = await KnockAsync(admit: true);
        Assert.True((await second.RollAsync("d6").InTime()).HasMySecret);
        await second.LeaveAsync().InTime();

        async Task<TrayMember> KnockAsync(bool admit)
        {
            var joining = ben.JoinTrayAsync(tray.Game);
            await knocks.MoveNextAsync().AsTask().InTime();
            tray.Answer(knocks.Current, admit);
            return await joining.InTime();
        }
    }
}
