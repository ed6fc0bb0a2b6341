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

        await alice.Page.GetByText("One roll", new() { Exact = true }).ClickAsync();
        await alice.PressAsync("Play now");
        await alice.Link("See the receipt").ClickAsync();
        await Expect(alice.Verdict).ToContainTextAsync("This receipt checks out");

        await alice.GoAsync("");
        await alice.Page.ReloadAsync();
        await alice.OpenTrayAsync("alice");
        await alice.PressAsync("Proof");
        await alice.Link("Check the whole ledger").ClickAsync();
        await Expect(alice.Verdict).ToContainTextAsync("checks out");
    }
}
