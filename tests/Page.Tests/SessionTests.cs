namespace Fairdice.Page.Tests;

public sealed class SessionTests(Chromium chromium) : PageTest(chromium)
{
    [SkippableFact]
    public async Task A_lost_connection_shows_and_play_goes_on_when_it_is_back()
    {
        using var tom = await TelnetOpensAsync("rolls size=2");
        var middleman = new Middleman();
        var alice = await AliceSitsAsync(middleman);
        await alice.SeesAsync("Pick your dice");
        await middleman.CutAsync();
        await alice.SeesAsync("Reconnecting");
        await Expect(alice.Button("d20")).ToBeDisabledAsync();

        await tom.AskAsync("roll d8 meanwhile");
        middleman.Mend();
        await alice.SeesAsync("tom d8 meanwhile");
        await Expect(alice.Page.Locator(".banner")).ToHaveCountAsync(0);
    }

    [SkippableFact]
    public async Task A_second_tab_is_another_player_and_a_new_tab_takes_over_from_a_closed_one()
    {
        using var tom = await TelnetOpensAsync("rolls size=3");
        var browser = await AliceSitsAsync();
        var firstTab = browser.Page;
        await browser.OpenTabAsync("table/t");
        await browser.SitAsync("bob");
        await browser.SeesAsync("Pick your dice");
        await firstTab.CloseAsync();
        await browser.Page.EvaluateAsync("navigator.locks.request('fairdice 0', () => {})");

        await browser.OpenTabAsync("");
        await browser.Link("Return to t").ClickAsync();
        await browser.PressAsync("d4");
        await browser.SeesAsync("You rolled d4");
        Assert.Contains("G t | P draw 1 2 d4", await tom.AskAsync());
    }

    [SkippableFact]
    public async Task A_bad_name_a_taken_name_and_a_dead_link_are_each_explained()
    {
        using var tom = await TelnetOpensAsync("rolls size=2");
        var visitor = await VisitAsync("table/t");
        foreach (
            var (name, complaint) in new[] { ("<b>x</b>", "A name is 1 to 32 of"), ("TOM", "has that name already") }
        )
        {
            await visitor.Field("Your name").FillAsync(name);
            await visitor.PressAsync("Take a seat");
            await Expect(visitor.Page.Locator(".toast")).ToContainTextAsync(complaint);
        }

        await visitor.GoAsync("table/gone");
        await visitor.SeesAsync("This table has closed");
        await visitor.GoAsync("watch/gone");
        await visitor.SeesAsync("This table cannot be watched");
    }

    [SkippableFact]
    public async Task A_spectator_can_take_a_seat_and_a_stopped_game_names_who_stopped_it()
    {
        using var tom = await TelnetOpensAsync("rolls size=3");
        using var slow = await Server.ConnectAsync();
        await slow.AskAsync("login slow", "G t | P join request", $"digest reveal {new string('A', 64)}");
        var alice = await VisitAsync("watch/t");
        await alice.Link("Take a seat").ClickAsync();
        await alice.SitAsync("alice");
        await alice.PressAsync("d6");
        await alice.SeesStepsAsync("slow", "locked in", "waiting", "not yet");
        await slow.AskAsync("closing");
        await Expect(alice.Verdict).ToContainTextAsync("The game was stopped");
        await Expect(alice.Verdict).ToContainTextAsync("slow", new() { IgnoreCase = true });
    }

    [SkippableFact]
    public async Task A_player_who_stayed_away_too_long_is_told_so_and_can_sit_down_again()
    {
        using var tom = await TelnetOpensAsync("topple size=3 deadline=60");
        var middleman = new Middleman();
        var alice = await AliceSitsAsync(middleman);
        await middleman.CutAsync();
        await tom.ReadUntilAsync("away alice");
        await Server.AdvanceAsync(TimeSpan.FromSeconds(61));
        middleman.Mend();

        await Expect(alice.Verdict).ToContainTextAsync("You are no longer at this table");
        await alice.PressAsync("Take a seat again");
        await tom.ReadUntilAsync("player alice");
        await Expect(alice.Page.Locator(".company .who")).ToHaveTextAsync(["tom", "alice"]);
    }

    [SkippableFact]
    public async Task Chat_labels_and_lies_full_of_markup_show_as_text()
    {
        const string Markup = "<img src=x onerror=alert(1)><script>alert(2)</script>&amp;";
        using var tom = await TelnetOpensAsync("rolls size=2");

        var alice = await AliceSitsAsync(
            new Middleman
            {
                Rewrite = line => line.Replace("said 1 lie", "seat 1 <u>tom</u>", StringComparison.Ordinal),
            }
        );
        await tom.AskAsync($"say {Markup}", $"roll d6 {Markup}");
        await alice.Field("Message").FillAsync(Markup);
        await alice.PressAsync("Send");

        await Expect(alice.Page.Locator(".chat-log p")).ToHaveTextAsync([$"tom {Markup}", $"alice {Markup}"]);
        await Expect(alice.Page.Locator(".rolls")).ToContainTextAsync($"tom d6 {Markup}");
        await tom.AskAsync("say lie");
        await Expect(alice.Verdict).ToContainTextAsync("seat 1 <u>tom</u>");
        await Expect(alice.Page.Locator("main :is(img, script, u)")).ToHaveCountAsync(0);
    }
}
