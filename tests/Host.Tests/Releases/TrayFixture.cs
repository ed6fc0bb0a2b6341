using Fairdice.ClientLib;
using Fairdice.Engine.Tray;

namespace Fairdice.Host.Tests.Releases;

/// <summary>
/// A fixture's live tray. It has a checkpoint, a hidden roll, a dealt hand, a sealed choice, and entries that one
/// member's state file has missed.
/// </summary>
internal static class TrayFixture
{
    private const string Game = "evening";
    private const int HiddenRoll = 3;

    public static async Task WriteAsync(TestServer server, string folder)
    {
        await using var gm = await Fixture.ConnectAsync(server, "gm", folder);
        var tray = await gm.JoinTrayAsync(await gm.NewTableAsync("tray", $"game={Game}")).InTime();
        await using (var guest = await Fixture.ConnectAsync(server, "guest", folder))
        {
            await guest.JoinTrayAsync(Game).InTime();
            await tray.RollAsync("hidden d20 # für Zoë").InTime();
            await tray.ShuffleAsync("main", "standard").InTime();
            await tray.DealAsync("main", "guest", 2).InTime();
            await tray.EnterAsync("seal bid guest = 40").InTime();
        }

        for (int roll = 0; roll < 30; roll++)
        {
            await tray.RollAsync("4d6kh3; 2d6!").InTime();
        }
    }

    /// <summary>The first release had no trays.</summary>
    public static async Task CheckAsync(TestServer server, string fixture, string scratch)
    {
        if (!File.Exists(Path.Combine(fixture, "gm.json")))
        {
            return;
        }

        Array.ForEach(["gm.json", "guest.json"], name =>
            File.Copy(Path.Combine(fixture, name), Path.Combine(scratch, name))
        );
        await using var gm = await Fixture.ConnectAsync(server, "gm", scratch);
        await using var guest = await Fixture.ConnectAsync(server, "guest", scratch);
        var tray = await gm.JoinTrayAsync(Assert.Single(gm.Trays)).InTime();
        var guestsTray = await guest.JoinTrayAsync(Game).InTime();

        Assert.Equal(["server", "gm", "guest"], (await guestsTray.RollAsync("d6").InTime()).Contributors);
        await guestsTray.ShowAsync(guestsTray.Hand("main")).InTime();
        Assert.Equal("40", (await guestsTray.SealAsync("bid", ["gm"], "pass").InTime()).Choices["gm"]);
        await tray.EnterAsync($"unhide {HiddenRoll}").InTime();
        await tray.EnterAsync("close").InTime();
        var seen = await guestsTray.Events.OfType<TrayEvent.Entered>().ToListAsync().AsTask().InTime();
        Assert.Contains(seen, news =>
            news.Entry is { Number: HiddenRoll, State: TrayEntryState.Complete, HasMySecret: true }
        );
        Assert.Equal(0, (await CommandRun.OfAsync("verify", $"{server.Http}ledgers/{tray.Id}")).ExitCode);
    }
}
