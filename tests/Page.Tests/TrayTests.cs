using System.Text.RegularExpressions;

namespace Fairdice.Page.Tests;

public sealed class TrayTests(Chromium chromium) : PageTest(chromium)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [SkippableFact]
    public async Task Dice_are_tapped_typed_and_saved_and_a_bad_roll_is_explained_and_uses_no_entry()
    {
        var ann = await OpenTrayAsync();
        await Expect(ann.Field("Invitation link")).ToHaveValueAsync(ann.Page.Url);
        Assert.True(await ann.Page.Locator(".invite img").EvaluateAsync<bool>("qr => qr.decode().then(() => true)"));
        await ann.PressAsync("Bonus: more");
        await ann.PressAsync("Adv");
        await ann.PressAsync("Roll 2d20kh1+1");
        await Expect(ann.Entry(2).Locator(".face.dropped")).ToHaveCountAsync(1);

        await ann.RollAsync("6 4d6");
        await ann.SeesAsync("write 6#4d6 to roll 4d6 six times");
        await ann.Field("Dice to roll").FillAsync($"/roll ２ｄ１ × 3 # {Markup}");
        await ann.PressAsync("Save as a button");
        await ann.Page.ReloadAsync();
        await ann.PressAsync($"{Markup} 2d1*3");

        await Expect(ann.Prompt).ToHaveTextAsync("You rolled 2d1*3: 6");
        await Expect(ann.Entry(3).Locator("q")).ToHaveTextAsync(Markup);
        await ann.PressAsync("Luck");
        await Expect(ann.Page.Locator(".luck li")).ToContainTextAsync("2 dice");
    }

    [SkippableFact]
    public async Task A_hidden_roll_stays_hidden_until_it_is_shown_and_the_maker_runs_the_tray()
    {
        var ann = await OpenTrayAsync();
        var ben = await VisitAsync($"table/{ann.Game}");
        await ben.JoinTrayAsync("ben");
        await ann.PressAsync("Hide");
        await ann.RollAsync("d100 ambush");
        await Expect(ben.Prompt).ToHaveTextAsync("ann rolled in secret");
        await ann.Page.ReloadAsync();
        await Expect(ann.Entry(3)).ToContainTextAsync("only you see this");
        await Expect(ben.Page.Locator("body")).Not.ToContainTextAsync("ambush");
        await ann.PressAsync("Show all");
        await Expect(ben.Entry(3).Locator(".total"))
            .ToHaveTextAsync((await ann.Entry(3).Locator(".total").TextContentAsync())!);

        await ben.Field("Message").FillAsync("ann rolled d20: 20");
        await ben.PressAsync("Send");
        await Expect(ann.Page.Locator(".said")).ToContainTextAsync("ben ann rolled d20: 20");
        await ann.PressAsync("People");
        await ann.PressAsync("Lock");
        await ben.SeesAsync("ann locked the tray");
        var cat = await VisitAsync($"table/{ann.Game}");
        await cat.PressAsync("Join the tray");
        await cat.SeesAsync("The tray is locked");
        await ann.PressAsync("Hand over to ben");
        await ann.PressAsync("Yes");
        await ben.PressAsync("People");
        await ben.PressAsync("Remove ann");
        await ben.PressAsync("Yes");
        await Expect(ann.Verdict).ToContainTextAsync("You were removed");
    }

    [SkippableFact]
    public async Task A_blind_deck_is_one_switch_and_gives_an_ordinary_hand()
    {
        var ann = await OpenTrayAsync();
        var ben = await VisitAsync($"table/{ann.Game}");
        await ben.JoinTrayAsync("ben");
        await ann.PressAsync("Cards");
        await ann.Page.GetByRole(AriaRole.Switch).CheckAsync();
        await ann.PressAsync("Shuffle");
        await ben.SeesAsync("Dealt blind among");
        await ann.ChooseAsync("How many", "2");
        await ann.PressAsync("Deal from main");
        var bensHand = ben.Page.Locator(".own-hand .playing-card:not(.back)");
        await Expect(bensHand).ToHaveCountAsync(2);
        var faces = await bensHand.AllTextContentsAsync();
        await ben.Page.ReloadAsync();
        await bensHand.Last.ClickAsync();
        await ben.PressAsync("Show");
        await Expect(ann.Page.Locator(".deck .holdings .playing-card")).ToHaveTextAsync(["a hidden card", faces[1]]);

        await ann.PressAsync("Audit main");
        await ann.PressAsync("Yes");
        await ben.SeesAsync("Every card was the one that the shuffle gave");
        await Expect(ann.Page.Locator(".event .holdings dd").Last.Locator(".playing-card")).ToHaveTextAsync(faces);
    }

    [SkippableFact]
    public async Task Cards_are_dealt_played_and_audited_and_choices_open_together()
    {
        var ann = await OpenTrayAsync();
        var ben = await VisitAsync($"table/{ann.Game}");
        await ben.JoinTrayAsync("ben");
        await ann.PressAsync("Cards");
        await ann.PressAsync("Shuffle");
        await ann.ChooseAsync("How many", "3");
        await ann.PressAsync("Deal from main");
        var bensHand = ben.Page.Locator(".own-hand button");
        await Expect(bensHand).ToHaveCountAsync(3);
        var faces = await bensHand.AllTextContentsAsync();
        await ben.Page.ReloadAsync();
        await bensHand.First.ClickAsync();
        await ben.PressAsync("Show");
        await Expect(ann.Page.Locator(".deck .holdings .playing-card"))
            .ToHaveTextAsync([faces[0], "a hidden card", "a hidden card"]);

        await ann.Field("Your choice").FillAsync(Markup);
        await ann.PressAsync("Seal");
        await ben.SeesAsync("Make a secret choice with ann");
        await Expect(ben.Page.Locator("body")).Not.ToContainTextAsync(Markup);
        await ben.Field("Your choice").FillAsync("paper");
        await ben.PressAsync("Seal");
        await ben.SeesAsync($"ann chose: {Markup}");
        await ann.SeesAsync("ben chose: paper");

        await ann.PressAsync("Audit main");
        await ann.PressAsync("Yes");
        await ben.SeesAsync("Every card was the one that the shuffle gave");
        await Expect(ann.Page.Locator(".event .holdings dd").Last.Locator(".playing-card")).ToHaveTextAsync(faces);
    }

    [SkippableFact]
    public async Task A_roll_waits_just_gather_for_a_silent_member_and_the_next_does_not_wait_at_all()
    {
        var middleman = new Middleman();
        var ann = await OpenTrayAsync();
        var ben = await VisitAsync($"table/{ann.Game}", middleman.AttachAsync);
        await ben.JoinTrayAsync("ben");
        middleman.Hold();
        await ann.PressAsync("Roll d20");
        await Expect(ann.Prompt).ToHaveTextAsync("You are rolling 1d20…");
        await Server.AdvanceAsync(TimeSpan.FromSeconds(2));
        await Expect(ann.Entry(3).Locator(".total")).ToBeVisibleAsync();
        await ann.SeesMemberAsync("ben", "away");
        await ann.PressAsync("Roll d6");
        await Expect(ann.Entry(4).Locator(".total")).ToBeVisibleAsync();

        middleman.Release();
        await Expect(ben.Entry(4)).ToContainTextAsync("Secrets of ann and the server; not yours");
    }

    [SkippableFact]
    public async Task The_link_to_a_roll_and_a_saved_ledger_are_checked_and_a_changed_one_is_not_drawn()
    {
        var ann = await OpenTrayAsync();
        await ann.Page.Context.GrantPermissionsAsync(["clipboard-read", "clipboard-write"]);
        await ann.RollAsync("d1+6");
        await Expect(ann.Prompt).ToHaveTextAsync("You rolled 1d1+6: 7");
        await ann.PressAsync("Copy the link to roll 2");
        await ann.SeesAsync("Copied");
        string link = await ann.Page.EvaluateAsync<string>("navigator.clipboard.readText()");

        var stranger = await VisitAsync("receipt");
        await stranger.Field("Link or ID").FillAsync(link);
        await stranger.PressAsync("Check");
        await Expect(stranger.Verdict.Locator("h2")).ToHaveTextAsync("This certificate checks out");
        await Expect(stranger.Entry(2)).ToContainTextAsync("Secrets of ann and the server");
        await stranger.Link("The whole ledger").ClickAsync();
        await Expect(stranger.Verdict).ToContainTextAsync("It has no gap, but there may be more to it");

        var download = await stranger.Page.RunAndWaitForDownloadAsync(() => stranger.PressAsync("Save it"));
        string changed = (await File.ReadAllTextAsync(await download.PathAsync())).Replace(
            "\"value\":7",
            "\"value\":8"
        );
        await stranger.GoAsync("receipt");
        var file = new FilePayload
        {
            Name = "ledger.jsonl",
            MimeType = "text/plain",
            Buffer = System.Text.Encoding.Unicode.GetBytes(changed),
        };
        await stranger.Page.Locator("input[type=file]").SetInputFilesAsync(file);
        await Expect(stranger.Verdict).ToContainTextAsync("The totals of roll 2 do not follow from its secrets");
        await Expect(stranger.Page.Locator(".entries")).ToHaveCountAsync(0);
    }

    [SkippableFact]
    public async Task A_false_total_is_never_shown_and_the_page_remembers_the_lie()
    {
        var middleman = new Middleman { Rewrite = line => Regex.Replace(line, "P total 2 .*", "P total 2 21 [21]") };
        var ann = await OpenTrayAsync(middleman.AttachAsync);
        await ann.PressAsync("Roll d20");
        await Expect(ann.Verdict).ToContainTextAsync("the totals of roll 2 do not follow from its secrets");
        await Expect(ann.Page.Locator(".total")).ToHaveCountAsync(0);
        await ann.Page.ReloadAsync();
        await Expect(ann.Verdict).ToContainTextAsync("The server cheated");
    }

    [SkippableFact]
    public async Task On_a_phone_the_dice_and_the_latest_roll_fit_on_one_screen()
    {
        var ann = await OpenTrayAsync(page => page.SetViewportSizeAsync(390, 844));
        await ann.RollAsync($"40d6! + 100d1000000 # {new string('W', 200)}");
        await Expect(ann.Entry(2).Locator(".total")).ToBeVisibleAsync();
        await Expect(ann.Button("Roll")).ToBeInViewportAsync(new() { Ratio = 1 });
        foreach (string tab in new[] { "Rolls", "Cards", "People", "Luck", "Proof" })
        {
            await ann.PressAsync(tab);
            await Expect(ann.Button(tab)).ToHaveClassAsync(new Regex("on-narrow"));
            Assert.Equal(390, await ann.Page.EvaluateAsync<int>("document.documentElement.scrollWidth"));
        }
    }

    private async Task<Visitor> OpenTrayAsync(Func<IPage, Task>? prepare = null)
    {
        var ann = await VisitAsync("", prepare);
        await ann.OpenTrayAsync("ann");
        return ann;
    }
}
