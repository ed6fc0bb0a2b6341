namespace Fairdice.Page.Tests;

public sealed class PasswordTests(Chromium chromium) : PageTest(chromium)
{
    private protected override string Flags => "password=sesame";

    [SkippableFact]
    public async Task A_private_server_asks_once_for_its_password_and_then_serves_games_and_receipts()
    {
        var alice = await VisitAsync();
        await alice.Field("Password").FillAsync("barley");
        await alice.PressAsync("Enter");
        await Expect(alice.Page.Locator(".toast")).ToContainTextAsync("password");
        await alice.Field("Password").FillAsync("sesame");
        await alice.PressAsync("Enter");

        await alice.PressAsync("Play now");
        await alice.PressAsync("d20");
        await alice.SeesAsync("You rolled d20");
        await alice.Page.ReloadAsync();
        await alice.PressAsync("End the game");
        await alice.Link("See the receipt").ClickAsync();
        await Expect(alice.Verdict).ToContainTextAsync("This receipt checks out");
    }
}
