using System.Text.Json.Nodes;
using Fairdice.Engine.Games;

namespace Fairdice.Page.Tests;

/// <summary>Whole games between the page and a checking client on TCP.</summary>
public sealed class GameTests(Chromium chromium) : PageTest(chromium)
{
    [SkippableFact]
    public async Task Take_5_is_played_to_a_checked_receipt()
    {
        var (alice, receipt) = await PlayAsync(
            "take5",
            "size=2 win_score=1 turn_count=6 stack_size=1",
            ".hand .card, .take",
            async alice =>
            {
                await alice.SeesStepsAsync("Server", "locked in", "sealed until the round ends", "not yet");
                await Expect(alice.Page.Locator(".stacks .card")).Not.ToHaveCountAsync(0);
            }
        );

        var scores = ((string)receipt["result"]!).Split(' ').Order().Select(entry => entry.Split(':')[1]);
        await Expect(alice.Page.Locator(".seats b")).ToHaveTextAsync(scores);
        await alice.SeesStepsAsync("Server", "locked in", "revealed", "checked");
    }

    [SkippableFact]
    public async Task Topple_is_played_to_a_checked_receipt()
    {
        var (alice, receipt) = await PlayAsync("topple", "size=2 board=111/111/111", ".board .tile", alice =>
            Expect(alice.Page.Locator(".board .last")).ToHaveCountAsync(1)
        );

        await Expect(alice.Page.Locator($".board .tile[data-team='{receipt["result"]}']")).ToHaveCountAsync(9);
    }

    [SkippableFact]
    public async Task A_story_is_played_to_a_checked_receipt_with_every_move_signed()
    {
        using var author = await Server.ConnectAsync();
        byte[] grammar =
            "roles 2 @start => {A. @b | B. @b} @b => {C. @luck @c} random #= @luck => {Rain. | Sun.} @c => {D. @d} @d => {The last word.}"u8.ToArray();
        string hash = (await author.AskAsync($"grammar part {Convert.ToBase64String(grammar)}", "grammar end"))[^1]
            .Split(' ')[2];
        var (alice, receipt) = await PlayAsync("story", $"grammar={hash}", ".option", alice =>
            Expect(alice.Page.Locator(".prose")).ToContainTextAsync("C.")
        );

        await Expect(alice.Page.Locator(".prose")).ToContainTextAsync("D. The last word.");
        Assert.Single(receipt["draws"]!.AsArray());
        Assert.Equal(
            4,
            receipt["moves"]!
                .AsArray()
                .Count(move => ((string)move!["move"]!).Contains(" sig=", StringComparison.Ordinal))
        );
    }

    [SkippableFact]
    public async Task Cards_and_tiles_are_played_by_keyboard()
    {
        using var tom = await TelnetOpensAsync("topple size=2");
        var alice = await AliceSitsAsync();
        await alice.SeesAsync("Waiting for tom");
        await tom.AskAsync("move A1");
        await Expect(alice.Button("A2, blank, 1")).ToBeEnabledAsync();
        await alice.Button("A1, red, 2, full").FocusAsync();
        foreach (string key in new[] { "ArrowRight", "ArrowRight", "ArrowDown", "Enter" })
        {
            await alice.Page.Keyboard.PressAsync(key);
        }

        await Expect(alice.Button("C2, blue, 2")).ToBeFocusedAsync();
        await Expect(alice.Prompt).ToContainTextAsync("You played C2");

        await alice.GoAsync("");
        await alice.Page.GetByText("Take 5", new() { Exact = true }).ClickAsync();
        await alice.PressAsync("Play now");
        await alice.Page.Locator(".hand .card").Last.FocusAsync();
        await Expect(alice.Page.Locator(".hand .card").Last).ToBeEnabledAsync();
        await alice.Page.Keyboard.PressAsync("Enter");
        await Expect(alice.Page.Locator(".hand .card")).ToHaveCountAsync(9);
        await Expect(alice.Page.Locator(":is(.hand .card, .take):focus")).ToHaveCountAsync(1);
    }

    /// <summary>Alice clicks the first move on offer until the game ends, on a phone's screen, and reloads after her first.</summary>
    private async Task<(Visitor Alice, JsonNode Receipt)> PlayAsync(
        string rules,
        string terms,
        string moves,
        Func<Visitor, Task> afterReload
    )
    {
        await using var tcp = await Server.ConnectClientAsync("tom");
        var tom = await tcp.JoinAsync(
            await tcp.NewTableAsync(rules, $"game=t {terms}"),
            new() { Bot = GameCatalog.Find(rules)!.FindHouseBot(null)!() }
        );
        var alice = await AliceSitsAsync();
        await alice.Page.SetViewportSizeAsync(360, 740);
        var offered = alice.Page.Locator($":is({moves})[aria-disabled='false']");
        await offered.First.ClickAsync();
        await offered.First.WaitForAsync();
        await alice.Page.ReloadAsync();
        await afterReload(alice);
        Assert.True(
            await alice.Page.EvaluateAsync<bool>("document.documentElement.scrollWidth <= innerWidth"),
            "The page is wider than a phone."
        );
        for (; await alice.Verdict.CountAsync() == 0; await offered.Or(alice.Verdict).First.WaitForAsync())
        {
            // In one step, since the move on offer may be the game's last.
            await offered.EvaluateAllAsync<object>("moves => moves[0]?.click()");
        }

        string approval = rules == "story" ? "Fair draws, receipt checked in part" : "Fair game, receipt checked";
        var receipt = JsonNode.Parse(await alice.HoldsCheckedReceiptAsync(approval))!;
        Assert.Equal((string?)receipt["id"], (await tom.WaitForResultAsync().InTime()).Receipt!.Id);
        return (alice, receipt);
    }
}
