using System.Text.Json.Nodes;

namespace Fairdice.Page.Tests;

public sealed class DiceTests(Chromium chromium) : PageTest(chromium)
{
    [SkippableFact]
    public async Task A_die_is_rolled_with_a_TCP_player_across_a_reload_and_the_picture_shows_each_step()
    {
        var alice = await VisitAsync();
        await alice.Page.GetByText("One roll", new() { Exact = true }).ClickAsync();
        await alice.Field("Your name").FillAsync(" alice ");
        await alice.Field("Sides").FillAsync("1,000");
        await alice.ChooseAsync("People", "2");
        await alice.PressAsync("Open the table and invite");
        await alice.SeesStepsAsync("alice", "locked in", "not yet", "not yet");
        await Expect(alice.Field("Invitation link")).ToHaveValueAsync(alice.Page.Url);
        await alice.SeesAsync("This link works only on this computer");

        using var tom = await Server.ConnectAsync();
        string seed = (await tom.AskAsync("login tom", $"G {alice.Game} | P join request"))[^1].Split("P seed ")[1];
        string usertext = new('7', 250);
        await tom.AskAsync($"digest reveal {Engine.Fairness.HashKind.Sha256.Digest(seed, usertext)}");
        await alice.SeesStepsAsync("alice", "locked in", "revealed", "not yet");
        await alice.Page.ReloadAsync();
        await alice.SeesStepsAsync("Player 2", "locked in", "waiting", "not yet");
        await tom.AskAsync($"usertext reveal {usertext}");

        int outcome = Convert.ToInt32((string)JsonNode.Parse(await alice.HoldsCheckedReceiptAsync())!["outcome"]!, 16);
        await Expect(alice.Prompt).ToHaveTextAsync($"The die shows {outcome + 1}");
        await alice.SeesStepsAsync("tom", "locked in", "revealed", "checked");
    }

    [SkippableFact]
    public async Task Rolls_by_a_browser_and_a_TCP_player_reach_both_and_a_spectator()
    {
        await using var tcp = await Server.ConnectClientAsync("tom");
        var tom = await tcp.JoinAsync(await tcp.NewTableAsync("rolls", "game=t size=2"));
        var spectator = await VisitAsync();
        await spectator.Link("Watch t").ClickAsync();
        var alice = await VisitAsync();
        await alice.Field("Your name").FillAsync("alice");
        await alice.PressAsync("Join t");
        await alice.PressAsync("d20");
        await spectator.SeesAsync("alice rolled d20");
        await alice.Page.ReloadAsync();

        var roll = await tom.RollAsync("3d8+2", "to hit").InTime();
        await Expect(alice.Prompt).ToHaveTextAsync($"tom rolled 3d8+2: {roll.Total}");
        await alice.SeesAsync($"{string.Join(' ', roll.Values)} + 2");
        await alice.Field("Other dice").FillAsync("6 4d6");
        await alice.PressAsync("Roll");
        await alice.SeesAsync("`6` is not a SPEC");
        await alice.Field("Other dice").FillAsync("2d6 + 3");
        await alice.PressAsync("Roll");
        await alice.SeesAsync("write `roll 2d6+3`");
        await alice.Field("Other dice").FillAsync("2x6");
        await alice.PressAsync("Roll");
        await alice.SeesAsync("`2x6` is not a SPEC");
        await alice.PressAsync("End the game");
        await alice.PressAsync("Yes, end the game");

        Assert.Equal(
            await alice.HoldsCheckedReceiptAsync(),
            await spectator.HoldsCheckedReceiptAsync("no secret of yours was in it")
        );
        Assert.Equal(2, (await tom.WaitForResultAsync().InTime()).Receipt!.Draws!.Count);
    }

    [SkippableFact]
    public async Task A_hosted_table_shows_the_wait_for_its_host_and_a_refusal()
    {
        using var host = await Server.ConnectAsync();
        await host.AskAsync("login harry", "G t | P opening", "limit size 1", "modulo 6");
        var alice = await VisitAsync("table/t");
        await alice.Field("Your name").FillAsync("alice");
        await alice.PressAsync("Take a seat");
        await alice.SeesAsync("Waiting for the host to let you in");
        await host.ReadUntilAsync("join request alice");
        await host.AskAsync("join respond no alice");
        await alice.SeesAsync("The host did not admit you");
    }

    [SkippableFact]
    public async Task A_Tiger_table_offers_a_trusting_seat_and_claims_no_check()
    {
        using var tom = await TelnetOpensAsync("dice size=2 hash=tiger");
        var alice = await AliceSitsAsync();
        await Expect(alice.Verdict).ToContainTextAsync("hashes with Tiger");
        await alice.PressAsync("Take a trusting seat");
        await Expect(alice.Verdict).ToContainTextAsync("This browser could not check that");
        await alice.SeesStepsAsync("Server", "locked in", "not checked", "not checked");
    }
}
