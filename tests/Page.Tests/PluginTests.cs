namespace Fairdice.Page.Tests;

public sealed class PluginTests(Chromium chromium) : PageTest(chromium)
{
    private static readonly string Plugin = typeof(Liars.LiarsDice).Assembly.Location;

    private protected override string Flags => $"games={Plugin}";

    [SkippableFact]
    public async Task A_plug_in_is_offered_and_played_on_a_plain_screen_and_never_called_fair()
    {
        var alice = await VisitAsync();
        await alice.Page.GetByText("liars", new() { Exact = true }).ClickAsync();
        await alice.Page.GetByText("More options").ClickAsync();
        await alice.Field("More terms").FillAsync("dice=1");
        await alice.PressAsync("Play now");
        await alice.SeesAsync("doubt the last bid");
        await Expect(alice.Page.Locator(".plugin .private")).ToContainTextAsync("To you alone cup");

        await MoveAsync(alice, "bid <b>9</b> 9");
        await alice.SeesAsync("bid COUNT FACE");
        await MoveAsync(alice, "bid 1 1");

        await Expect(alice.Page.Locator(".podium")).ToContainTextAsync("won");
        await Expect(alice.Verdict).ToContainTextAsync("Receipt checked in part");
        await Expect(alice.Verdict).Not.ToContainTextAsync("Fair");
        var saved = await alice.Page.RunAndWaitForDownloadAsync(() => alice.PressAsync("Save it"));
        var verified = await CommandRun.OfAsync("verify", await saved.PathAsync(), "--games", Plugin);
        Assert.Contains("> bid 1 1", verified.Out);
        Assert.Equal(0, verified.ExitCode);
    }

    private static async Task MoveAsync(Visitor visitor, string move)
    {
        await Expect(visitor.Prompt).ToContainTextAsync("Your move");
        await visitor.Field("Your move").FillAsync(move);
        await visitor.PressAsync("Play");
    }
}
