namespace Fairdice.Page.Tests;

/// <summary>An evening at a tray, against the real program and the real clock.</summary>
[Collection(nameof(Chromium))]
public sealed class GameNightTests(Chromium chromium)
{
    [SkippableFact]
    public async Task Four_friends_play_through_lateness_lost_links_a_reload_a_leaving_and_a_killed_server()
    {
        _ = chromium.Browser;
        using var server = await ServerProcess.StartAsync();
        var address = new Uri($"http://{server.AddressOf("http")}");
        var bensLink = new Middleman();
        var catsLink = new Middleman();

        // No wait for the deadline fits within a test's patience, so each roll below ends by `gather` or sooner.
        await using var ann = await Visitor.ArriveAsync(chromium, address);
        await ann.Page.GetByText("More options").ClickAsync();
        await ann.ChooseAsync("Wait for those here", "15");
        await ann.ChooseAsync("Void a roll after", "3600");
        await ann.OpenTrayAsync("ann");
        string invitation = $"table/{ann.Game}";
        await using var ben = await Visitor.ArriveAsync(chromium, address, invitation, bensLink.AttachAsync);
        await ben.JoinTrayAsync("ben");
        await using var cat = await Visitor.ArriveAsync(chromium, address, invitation, catsLink.AttachAsync);
        await cat.JoinTrayAsync("cat");
        await ann.RollAsync("d20+5 initiative");
        await AgreeAsync(4, ann, ben, cat);

        // Dan is late, and sees what he missed.
        await using var dan = await Visitor.ArriveAsync(chromium, address, invitation);
        await dan.JoinTrayAsync("dan");
        await Expect(dan.Entry(4)).ToContainTextAsync("not yours");
        await dan.RollAsync("4d6kh3");
        await AgreeAsync(6, ann, ben, cat, dan);

        // Cat closes her laptop, and the server is not told.
        catsLink.Hold();
        await ben.RollAsync("8d6! fireball");
        await AgreeAsync(7, ann, ben, dan);
        await ann.SeesMemberAsync("cat", "away");
        await catsLink.CutAsync();

        // Ben goes offline between his pledge and his reveal. That holds up no other roll.
        bensLink.Rewrite = line =>
        {
            if (line.Contains("P pledged 8 server", StringComparison.Ordinal))
            {
                bensLink.Hold();
            }

            return line;
        };
        await ann.RollAsync("d20 adv");
        await Expect(ann.Entry(8)).ToContainTextAsync("Waiting for the secrets");
        await bensLink.CutAsync();
        await ann.SeesMemberAsync("ben", "away");
        await dan.Page.ReloadAsync();
        await dan.RollAsync("2d6");
        await AgreeAsync(9, ann, dan);

        // The server is killed with that roll open, and everyone comes back.
        await server.KillAndRestartAsync();
        bensLink.Rewrite = line => line;
        foreach (var link in new[] { bensLink, catsLink })
        {
            link.Release();
            link.Mend();
        }

        await AgreeAsync(8, ann, ben, cat, dan);
        await dan.PressAsync("People");
        await dan.PressAsync("Leave");
        await dan.PressAsync("Yes");
        await cat.SeesAsync("dan left");
        await cat.RollAsync("6#d100");
        foreach (int roll in new[] { 4, 6, 7, 8, 9, 11 })
        {
            await AgreeAsync(roll, ann, ben, cat);
        }

        await ann.PressAsync("People");
        await ann.PressAsync("Close the tray");
        await ann.PressAsync("Yes");
        await Expect(cat.Verdict).ToContainTextAsync("This tray is closed");
        await cat.Verdict.GetByText("Check the whole ledger").ClickAsync();
        await Expect(cat.Verdict).ToContainTextAsync("It is whole, from the first entry to the close");
        await Expect(cat.Verdict.Locator("h2")).ToHaveTextAsync("This ledger checks out");
        await Expect(cat.Page.Locator("[data-entry]")).ToHaveCountAsync(6);
        var download = await cat.Page.RunAndWaitForDownloadAsync(() => cat.PressAsync("Save it"));
        var verified = await CommandRun.OfAsync("verify", await download.PathAsync());
        Assert.True(verified.ExitCode == 0, verified.Out + verified.Error);
    }

    /// <summary>Waits until each of them shows a roll's results, which must be the same dice for all.</summary>
    private static async Task AgreeAsync(int roll, params Visitor[] friends)
    {
        await Expect(friends[0].Entry(roll).Locator(".total").First).ToBeVisibleAsync();
        var results = await friends[0].Entry(roll).Locator(".result").AllTextContentsAsync();
        foreach (var friend in friends[1..])
        {
            await Expect(friend.Entry(roll).Locator(".result")).ToHaveTextAsync(results);
        }
    }
}
