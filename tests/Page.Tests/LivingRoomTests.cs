using System.Text.RegularExpressions;

namespace Fairdice.Page.Tests;

/// <summary>Friends with phones, on plain HTTP from another machine, where the browser has no WebCrypto.</summary>
public sealed class LivingRoomTests(Chromium chromium) : PageTest(chromium)
{
    // A headless tab is never out of sight, so the test says when it is.
    private const string Hide = """
        hidden => {
          Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
          document.dispatchEvent(new Event('visibilitychange'));
        }
        """;

    private protected override Uri Address => new UriBuilder(Server.Http) { Host = Chromium.OtherMachine }.Uri;

    [SkippableFact]
    public async Task Take_5_fits_a_phone_is_checked_without_WebCrypto_names_its_winner_and_is_played_again()
    {
        var alice = await PhoneAsync("");
        Assert.True(await alice.Page.EvaluateAsync<bool>("crypto.subtle === undefined"));
        await alice.SeesAsync("Plain HTTP: games are checked, but not private");
        await alice.Page.GetByText("Take 5", new() { Exact = true }).ClickAsync();
        await alice.ChooseAsync("House bots", "9");
        await alice.ChooseAsync("Length", "1");
        await alice.PressAsync("Play now");
        var hand = alice.Page.Locator(".hand .card");
        await Expect(hand).ToHaveCountAsync(10);
        await Expect(alice.Page.Locator(".hand")).ToBeInViewportAsync(new() { Ratio = 1 });
        await Expect(alice.Page.Locator(".stacks")).ToBeInViewportAsync(new() { Ratio = 1 });
        await Expect(alice.Page.Locator(".picture")).ToBeHiddenAsync();

        var offered = alice.Page.Locator(":is(.hand .card, .take)[aria-disabled='false']");
        for (; await alice.Verdict.CountAsync() == 0; await offered.Or(alice.Verdict).First.WaitForAsync())
        {
            await offered.EvaluateAllAsync<object>("moves => moves[0]?.click()");
        }

        await Expect(alice.Page.Locator(".podium:has(~ .verdict) h2"))
            .ToContainTextAsync(new Regex(" won$| share the win$"));
        await alice.HoldsCheckedReceiptAsync();
        await alice.PressAsync("Play again");
        await Expect(hand).ToHaveCountAsync(10);
    }

    [SkippableFact]
    public async Task The_maker_sees_who_comes_removes_one_and_is_called_back_for_a_move_and_a_late_friend_is_told()
    {
        var alice = await PhoneAsync("");
        await alice.Page.GetByText("Topple", new() { Exact = true }).ClickAsync();
        await alice.ChooseAsync("People", "3");
        await alice.ChooseAsync("House bots", "0");
        await alice.Page.GetByText("More options").ClickAsync();
        await alice.Field("More terms").FillAsync("game=t listed=no");
        await alice.Field("Your name").FillAsync("alice");
        await alice.PressAsync("Open the table and invite");
        await Expect(alice.Field("Invitation link")).ToHaveValueAsync($"{Address}#/table/t");
        await Expect(alice.Page.Locator(".company .seated")).ToHaveCountAsync(1);
        await Expect(alice.Page.Locator(".fairness")).ToHaveCountAsync(0);

        using var eve = await Server.ConnectAsync();
        await eve.AskAsync("login eve", "join t");
        await alice.PressAsync("Remove eve");
        await alice.PressAsync("Yes, remove");
        await eve.ReadUntilAsync("P closing");
        using var tom = await Server.ConnectAsync();
        await tom.AskAsync("login tom", "join t");
        await Expect(alice.Page.Locator(".company .who")).ToHaveTextAsync(["alice", "tom"]);
        await alice.PressAsync("Start with those who are here");

        await alice.PressAsync("A1, blank, 1");
        await Expect(alice.Page.Locator(".clock")).ToContainTextAsync("tom");
        await alice.Page.EvaluateAsync(Hide, true);
        await tom.AskAsync("move C3");
        await Expect(alice.Page).ToHaveTitleAsync("● Your move · Topple · Fairdice");
        await alice.Page.EvaluateAsync(Hide, false);
        await Expect(alice.Page).ToHaveTitleAsync("Your move · Topple · Fairdice");

        var late = await PhoneAsync("table/t");
        await late.SeesAsync("as it is private, no spectators");
        await Expect(late.Button("Take a seat").Or(late.Link("Watch"))).ToHaveCountAsync(0);
    }

    [SkippableFact]
    public async Task A_roll_that_waits_for_a_closed_tab_names_its_player_who_comes_back_in_a_new_one()
    {
        using var tom = await TelnetOpensAsync("rolls size=3 deadline=600");
        var alice = await AliceSitsAsync();
        var bob = await PhoneAsync("table/t");
        await bob.SitAsync("bob");
        await bob.SeesAsync("Pick your dice");
        await bob.Page.CloseAsync();
        await alice.PressAsync("d6");
        await Expect(alice.Page.Locator(".hold-up")).ToContainTextAsync("bob is away, and the table is waiting.");
        await Expect(alice.Page.Locator(".hold-up [role=timer]")).ToContainTextAsync("9:");

        await bob.OpenTabAsync("table/t");
        await alice.SeesAsync("You rolled d6");
        await Expect(alice.Page.Locator(".hold-up")).ToHaveCountAsync(0);
    }

    private Task<Visitor> PhoneAsync(string path) => VisitAsync(path, page => page.SetViewportSizeAsync(390, 844));
}
