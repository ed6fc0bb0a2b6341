namespace Fairdice.Page.Tests;

public sealed class EditorTests(Chromium chromium) : PageTest(chromium)
{
    [SkippableFact]
    public async Task An_error_or_a_slip_shows_with_its_line_and_the_draft_outlasts_a_reload()
    {
        const string Draft = "title {Oops}\n\n@start => {a | b ] c}\n";
        var author = await VisitAsync("editor");
        await author.Field("Grammar").FillAsync(Draft);
        await author.PressAsync("Test game");
        await Expect(author.Page.Locator(".code-status")).ToContainTextAsync("Line 3, column 18");
        await Expect(author.Page.Locator(".faulty")).ToHaveTextAsync("@start => {a | b ] c}");
        await Expect(author.Field("Grammar")).ToBeFocusedAsync();

        await author.Page.ReloadAsync();
        await Expect(author.Field("Grammar")).ToHaveValueAsync(Draft);

        await author.Field("Grammar").FillAsync("@start => {$coins = 1;$coins\n$conis}");
        await author.PressAsync("Check");
        await Expect(author.Page.Locator(".warnings li")).ToContainTextAsync(["Line 2, column 1: $conis is never set"]);
    }

    [SkippableFact]
    public async Task The_first_draft_can_be_tested_alone_in_every_role_and_new_text_is_red_until_it_is_confirmed()
    {
        var middleman = new Middleman();
        var author = await VisitAsync("editor", middleman.AttachAsync);
        await author.PressAsync("Test game");
        await Expect(author.Button("Offer a coin")).ToBeEnabledAsync();
        middleman.Hold();
        await author.PressAsync("Offer a coin");
        await Expect(author.Page.Locator(".unconfirmed")).ToHaveCSSAsync("color", "rgb(240, 0, 0)");
        middleman.Release();
        await Expect(author.Page.GetByText("The traveller holds out a coin."))
            .ToHaveCSSAsync("color", "rgb(27, 35, 32)");

        await Expect(author.Page.Locator(".choice .chip")).ToHaveTextAsync("Role 2");
        await author.PressAsync("Roar");
        await Expect(author.Page.Locator(".scores b")).ToHaveTextAsync(["-1", "2"]);
        await author.Link("Back to the editor").ClickAsync();
        await Expect(author.Field("Grammar")).ToBeVisibleAsync();
    }

    [SkippableFact]
    public async Task One_author_starts_a_story_another_joins_it_and_its_markup_shows_as_text()
    {
        const string Script = "<script>alert(1)</script>";
        const string Image = "<img src=x onerror=alert(2)>";
        var author = await VisitAsync("editor");
        await author
            .Field("Grammar")
            .FillAsync(
                $"title {{{Script}}} roles 2\n@start => [{Image}] {{{Script} => <b>Bold</b> {Image} @reply}}\n@reply => {{Ask => $word =?}}"
            );
        await author.PressAsync("Start game");
        await author.SeesAsync("Waiting for 1 more player");

        var guest = await VisitAsync("editor");
        await guest.Link("Join game").ClickAsync();
        await Expect(guest.Page.Locator(".tables .grow b")).ToHaveTextAsync(Script);
        await guest.PressAsync($"Join {author.Game}");
        await Expect(author.Page.Locator(".choice > p")).ToHaveTextAsync(Image);
        await author.PressAsync(Script);
        await guest.PressAsync("Ask");
        await guest.Page.Locator(".choice input").FillAsync("<b>typed</b>");
        await guest.PressAsync("Answer");

        await author.HoldsCheckedReceiptAsync("Fair draws, receipt checked in part");
        await Expect(author.Page.Locator(".prose")).ToContainTextAsync($"Bold {Image} <b>typed</b>");
        await Expect(author.Page.Locator(".prose .bold")).ToHaveTextAsync("Bold");
        await Expect(author.Page.Locator("h1")).ToHaveTextAsync(Script);
        await Expect(author.Page.Locator("main :is(img, script)")).ToHaveCountAsync(0);
    }
}
