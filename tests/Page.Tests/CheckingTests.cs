using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Fairdice.Page.Tests;

public sealed class CheckingTests(Chromium chromium) : PageTest(chromium)
{
    [SkippableFact]
    public async Task A_server_that_lies_about_a_roll_is_flagged_for_good_and_gets_no_more_secrets()
    {
        using var tom = await TelnetOpensAsync("rolls size=2");
        var middleman = new Middleman
        {
            Rewrite = line => Regex.Replace(line, @"(?<=rolled 1 )\d", face => face.Value == "1" ? "2" : "1"),
        };
        var alice = await AliceSitsAsync(middleman);
        await alice.PressAsync("d6");
        await Expect(alice.Verdict).ToContainTextAsync("the values of roll 1 are not those that its draw gives");
        await alice.SeesStepsAsync("Server", "locked in", "revealed", "failed");
        await Expect(alice.Page.Locator(".rolls li")).ToHaveCountAsync(0);

        middleman.Rewrite = line => line;
        await tom.AskAsync("roll d6");
        await alice.Page.ReloadAsync();
        await Expect(alice.Page.Locator(".connection")).ToHaveTextAsync("alice");
        await Expect(alice.Verdict).ToContainTextAsync("The server cheated");
        Assert.Single(middleman.Sent, line => line.Contains("P share", StringComparison.Ordinal));

        var evidence = await alice.Page.RunAndWaitForDownloadAsync(() => alice.PressAsync("Save the evidence"));
        Assert.Contains("P rolled 1 ", await File.ReadAllTextAsync(await evidence.PathAsync()));
    }

    [SkippableFact]
    public async Task A_server_with_another_key_is_warned_of_until_the_user_trusts_it()
    {
        using var tom = await TelnetOpensAsync("rolls size=2");
        var middleman = new Middleman();
        var alice = await AliceSitsAsync(middleman);
        middleman.Rewrite = line => Regex.Replace(line, @"(?<=^hello fairdice 1 )\w+", new string('7', 64));
        await alice.Page.ReloadAsync();
        await Expect(alice.Verdict).ToContainTextAsync("This server has changed its key");

        await alice.PressAsync("Trust the new key");
        await Expect(alice.Page.Locator(".connection")).ToHaveTextAsync("Connected");
        await alice.Page.ReloadAsync();
        await Expect(alice.Page.Locator(".connection")).ToHaveTextAsync("Connected");
    }

    [SkippableFact]
    public async Task A_receipt_checks_out_by_link_and_as_a_file_and_a_tampered_one_does_not()
    {
        await using var tcp = await Server.ConnectClientAsync("tom");
        var seat = await tcp.JoinAsync(await tcp.NewTableAsync("dice", "size=1 modulo=6"));
        var result = await seat.WaitForResultAsync().InTime();
        var receipt = JsonNode.Parse(result.ReceiptFile.Span)!;
        var visitor = await VisitAsync("receipt");
        await visitor.Field("Link or ID").FillAsync($" {Server.Http}receipts/{result.Receipt!.Id} ");
        await visitor.PressAsync("Check");
        await Expect(visitor.Verdict).ToContainTextAsync("This receipt checks out");
        await visitor.SeesAsync($"Rolled {result.Outcome + 1}");

        await ChooseAsync(visitor, "{ nonsense"u8.ToArray());
        await Expect(visitor.Verdict).ToContainTextAsync("That is not a receipt");
        await ChooseAsync(visitor, [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(receipt.ToString())]);
        await Expect(visitor.Verdict).ToContainTextAsync("This receipt checks out");

        receipt["outcome"] = result.Outcome == 0 ? "1" : "0";
        var dropped = await visitor.Page.EvaluateHandleAsync(
            "text => { const data = new DataTransfer(); data.items.add(new File([text], 'receipt.json')); return data; }",
            receipt.ToString()
        );
        await visitor.Page.Locator(".drop").DispatchEventAsync("drop", new { dataTransfer = dropped });
        await Expect(visitor.Verdict).ToContainTextAsync("Do not trust this receipt");
        await Expect(visitor.Page.Locator(".checks .failed b"))
            .ToHaveTextAsync(["Nothing was changed after signing", "The secrets give this roll"]);
    }

    [SkippableFact]
    public async Task The_checker_tells_the_game_and_that_nobody_committed()
    {
        using var tom = await TelnetOpensAsync("rolls size=1");
        string id = (await tom.AskAsync("roll d6", "closing")).Single(line =>
            line.Contains("P receipt id", StringComparison.Ordinal)
        )[^32..];
        var visitor = await VisitAsync($"receipt/{id}");
        await Expect(visitor.Verdict).ToContainTextAsync("no player added a secret");
        await Expect(visitor.Page.Locator(".account")).ToContainTextAsync("1. tom rolled d6: ");
    }

    [SkippableFact]
    public async Task The_checker_says_what_it_left_out_of_a_story()
    {
        using var tom = await TelnetOpensAsync("story");
        var lines = await tom.AskAsync("closing");
        string id = lines.Single(line => line.Contains("P receipt id", StringComparison.Ordinal))[^32..];
        var visitor = await VisitAsync($"receipt/{id}");
        await Expect(visitor.Verdict).ToContainTextAsync("could check only part of it");
        await Expect(visitor.Page.Locator(".checks .skipped")).ToContainTextAsync("only fairdice verify");
    }

    private static Task ChooseAsync(Visitor visitor, byte[] file) =>
        visitor
            .Page.GetByLabel("Choose a file")
            .SetInputFilesAsync(
                new FilePayload
                {
                    Name = "receipt.json",
                    MimeType = "application/json",
                    Buffer = file,
                }
            );
}
