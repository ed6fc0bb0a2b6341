using Fairdice.Engine.Take5.Bots;

namespace Fairdice.Page.Tests;

public sealed class BlindTests(Chromium chromium) : PageTest(chromium)
{
    [SkippableFact]
    public async Task One_switch_opens_a_blind_table_which_is_played_through_a_reload_to_a_checked_receipt()
    {
        var alice = await VisitAsync();
        await alice.Field("Your name").FillAsync("alice");
        await alice.Page.Locator("label.kind", new() { HasText = "Take 5" }).ClickAsync();
        await alice.Page.GetByRole(AriaRole.Switch).CheckAsync();
        await alice.SeesAsync("the server sees no card before it is played");
        await alice.Page.GetByText("More options").ClickAsync();
        await alice.Field("More terms").FillAsync("game=t win_score=1 turn_count=3 stack_size=1");
        await alice.PressAsync("Open the table and invite");
        await alice.SeesAsync("Take 5, one round, dealt blind");

        // Tom's client stands still before its first pass, until Alice has looked and reloaded.
        using var goOn = new ManualResetEventSlim();
        var pause = new ClientLib.Transcript(line =>
            _ = line.Contains("P blind mix 1", StringComparison.Ordinal) && goOn.Wait(Patience.Limit)
        );
        await using var tcp = await ClientLib.FairdiceClient.ConnectAsync(
            new ClientLib.ClientOptions
            {
                Server = Server.TextAddress,
                Name = "tom",
                Transcript = pause,
            }
        );
        await alice.Page.Locator(".company .own.seated").WaitForAsync();
        var tom = await tcp.JoinAsync("t", new() { Bot = new LowestCardBot() });
        await Expect(alice.Prompt).ToContainTextAsync("tom is shuffling");
        await alice.Page.ReloadAsync();
        await Expect(alice.Page.Locator(".shuffle-round [aria-current]")).ToContainTextAsync("tom");
        await Expect(alice.Page.Locator(".fingerprints dd")).ToHaveCountAsync(2);
        goOn.Set();

        await Expect(alice.Page.Locator(".hand .card")).ToHaveCountAsync(3);
        var offered = alice.Page.Locator(":is(.hand .card, .take)[aria-disabled='false']");
        for (; await alice.Verdict.CountAsync() == 0; await offered.Or(alice.Verdict).First.WaitForAsync())
        {
            await offered.EvaluateAllAsync<object>("moves => moves[0]?.click()");
        }

        await alice.HoldsCheckedReceiptAsync();
        await alice.SeesAsync("worked out again here");
        Assert.True((await tom.WaitForResultAsync().InTime()).IsProved);
    }
}

public sealed class BlindOverPlainHttpTests(Chromium chromium) : PageTest(chromium)
{
    private protected override Uri Address => new UriBuilder(Server.Http) { Host = Chromium.OtherMachine }.Uri;

    [SkippableFact]
    public async Task A_page_without_WebCrypto_is_told_why_it_cannot_sit()
    {
        using var tom = await Server.ConnectAsync();
        await tom.AskAsync("login tom", "new take5 deal=blind game=t");
        var alice = await VisitAsync("table/t");
        await alice.SeesAsync("This browser cannot deal blind here");

        await alice.PressAsync("Take a seat");

        await alice.SeesAsync("takes X25519 from WebCrypto");
        Assert.Contains(await tom.AskAsync("list"), line => line.Contains(" 0/2 ", StringComparison.Ordinal));
    }
}
