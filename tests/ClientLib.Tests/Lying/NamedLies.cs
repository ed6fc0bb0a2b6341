using System.Text;
using System.Text.Json.Nodes;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>A lie, and how every client must answer it.</summary>
/// <param name="What">What the server does, in a sentence.</param>
/// <param name="Told">Its script.</param>
/// <param name="StopsAt">The start of the line at which a client must stop.</param>
/// <param name="Complaint">A pattern for what the client says.</param>
/// <param name="Reveals">How many secrets it may have revealed by then.</param>
internal sealed record NamedLie(string What, Script Told, string StopsAt, string Complaint, int Reveals);

/// <summary>Lies that the first release took for fair play. They are published in spec/lies.</summary>
internal static class NamedLies
{
    private const string AtReceipt = "receipt end";

    public static readonly string OtherHex = new('7', 64);

    private static readonly Dictionary<string, Func<NamedLie>> Makers = new()
    {
        ["seat-0"] = () =>
            new(
                "The server answers the digest with seat 0, and plays the seat with a secret of its own.",
                Game("dice", Twist.Impostor).Replace("id 1", "id 0"),
                "id 0",
                "digest, and gave .* no seat",
                0
            ),
        ["no-seat"] = () =>
            new(
                "The server never answers the digest, and plays the seat with a secret of its own.",
                Game("dice", Twist.Impostor).Replace("id 1"),
                "size",
                "started the table with .* in it, but",
                0
            ),
        ["seat-taken-over"] = () =>
            new(
                "The server gives a seat, and puts a digest of its own in it.",
                Game("rolls", Twist.Impostor),
                "digest respond 2",
                "digest is not in .* seat",
                0
            ),
        ["call-after-the-toss"] = () =>
            new(
                "The server begins the coin's draw before it shows Bob's call, so that it can pick the call later.",
                Game("coin").Replace("draw 1").Rewrite("expanded 2", call => ["draw 1 story 1", call]),
                "draw 1",
                "`draw 1 story 1` without showing the move that the draw is for",
                0
            ),
        ["result-altered"] = () =>
            new(
                "The server names another winner than the game gives.",
                Game("take5").Replace("result", "result 1:0 2:99"),
                "result",
                "`result 1:0 2:99` where the game gives `result ",
                DrawsOf("take5")
            ),
        ["result-dropped"] = () =>
            new(
                "The server leaves out the result.",
                Game("topple").Replace("result"),
                "finish fair",
                "called the game fair without showing its result",
                1
            ),
        ["story-result-altered"] = () =>
            new(
                "The server shows another result of a story than it signs.",
                Game("coin").Replace("result", "result stopped 9"),
                AtReceipt,
                "showed `result stopped 9` where its receipt gives `result ended",
                DrawsOf("coin")
            ),
        ["no-finish"] = () =>
            new(
                "The server closes the table with no verdict.",
                Game("dice").Replace("finish").Replace("receipt id"),
                "closing",
                "`closing` where `finish` was due",
                1
            ),
        ["no-receipt-id"] = () =>
            new(
                "The server says that the game was fair, and names no receipt.",
                Game("dice").Replace("receipt id"),
                "closing",
                "`closing` where the receipt's ID was due",
                1
            ),
        ["no-receipt"] = () =>
            new(
                "The server names a receipt, and answers the request for it with nothing but the ping's pong.",
                Game("dice") with
                {
                    File = null,
                },
                "(closing|receipt id)",
                "withholds the receipt",
                1
            ),
        ["d1-for-d20"] = () =>
            new(
                "The server rolls a d1 for a player who asked for a d20.",
                Solo.Replace("draw 1", "draw 1 1 d1"),
                "draw 1",
                "rolled `d1` for .* asked for no such roll",
                0
            ),
        ["other-terms"] = () =>
            new(
                "The server opens a table with other terms than it was asked for.",
                Recorder.Record("rules=take5 win_score=9 bull_range=7-7") with
                {
                    Asked = "rules=take5 win_score=1",
                },
                "terms",
                "opened a table with `.*win_score=9.*` when it was asked for `.*win_score=1",
                0
            ),
        ["other-default"] = () =>
            new(
                "The server changes a term that the player left at its default.",
                Recorder.Record("rules=take5 win_score=1 bull_range=7-7") with
                {
                    Asked = "rules=take5 win_score=1",
                },
                "terms",
                "opened a table with `.*bull_range=7-7",
                0
            ),
        ["accused-falsely"] = () =>
            new(
                "The server accuses the player of fraud, over a secret that it has made up.",
                AccuseAlice(withServerSecret: false),
                AtReceipt,
                "accuses .* never sent",
                1
            ),
        ["accused-behind-seat-0"] = () =>
            new(
                "The server accuses the player of fraud, and puts seat 0's secret in the receipt too.",
                AccuseAlice(withServerSecret: true),
                AtReceipt,
                "does not show just one secret",
                1
            ),
        ["accused-for-another"] = () =>
            new(
                "The server's reason accuses the player, and the secret that it shows is Bob's.",
                Accuse(Game("rolls", Twist.BobCheats), receipt => receipt),
                AtReceipt,
                "the secret shown is bob's, but the reason does not accuse that player",
                2
            ),
        ["digests-changed"] = () =>
            new(
                "The server sends a new digest of its own once it has the player's share.",
                Solo.After("draw 1", $"digest respond 0 {OtherHex}"),
                $"digest respond 0 {OtherHex}",
                "the digests have changed",
                1
            ),
        ["draw-skipped"] = () =>
            new(
                "The server skips a draw's number.",
                Solo.Rewrite("draw 2", draw => [draw.Replace("draw 2", "draw 3")]),
                "draw 3",
                "began draw 3 when draw 2 was next",
                1
            ),
        ["draw-repeated"] = () =>
            new(
                "The server uses a draw's number again.",
                Solo.Rewrite("draw 2", draw => [draw.Replace("draw 2", "draw 1")]),
                "draw 1 1 2d6",
                "began draw 1 when draw 2 was next",
                1
            ),
        ["receipt-wrong-result"] = () =>
            new(
                "The server signs a receipt with a result that its rolls do not give.",
                Solo.Forge(receipt => receipt with { Result = "4" }),
                AtReceipt,
                "sound: the game's result is `3`, not `4`",
                3
            ),
        ["receipt-draw-dropped"] = () =>
            new(
                "The server signs a receipt without the last draw.",
                Solo.Forge(receipt => receipt with { Draws = [.. receipt.Draws!.SkipLast(1)] }),
                AtReceipt,
                "sound: the verdict is fair, but a draw is still owed",
                3
            ),
        ["receipt-other-grammar"] = () =>
            new(
                "The server signs a story's receipt with a changed grammar.",
                Edit(Game("coin"), text => text.Replace("shows heads", "shows tails"), signsAgain: true),
                AtReceipt,
                "sound: .*grammar's text does not have the hash in the terms",
                DrawsOf("coin")
            ),
        ["receipt-not-quite-0"] = () =>
            new(
                "A signed 0 in the receipt is written as 1e-30, which a careless reader rounds back to 0.",
                Edit(Solo, text => text.Replace("\"after\":0", "\"after\":1e-30"), signsAgain: false),
                AtReceipt,
                "a number in it is not an integer",
                3
            ),
    };

    public static IEnumerable<string> Names => Makers.Keys;

    /// <summary>Alice alone rolls a d20, 2d6+1 and a pick, each after the one before has its values.</summary>
    public static Script Solo =>
        Enumerable
            .Range(1, 100)
            .Select(seed => Recorder.Record("rules=rolls size=1", seed))
            .First(script => !script.Steps.Any(step => step.StartsWith("< accepted", StringComparison.Ordinal)));

    public static NamedLie Get(string name) => Makers[name]();

    public static Script Game(string name, Twist twist = Twist.None) => Recorder.Record(Recorder.Games[name], 1, twist);

    private static int DrawsOf(string game) => Game(game).Receipt.Draws!.Count;

    private static Script Edit(Script script, Func<string, string> change, bool signsAgain)
    {
        string text = change(Encoding.UTF8.GetString(script.File!));
        return script with
        {
            File = signsAgain ? Mutations.Sign(JsonNode.Parse(text)!.AsObject()) : Encoding.UTF8.GetBytes(text),
        };
    }

    private static Script AccuseAlice(bool withServerSecret)
    {
        string? serverSecret = withServerSecret ? Game("dice").Receipt.Seats[0].Usertext : null;
        string?[] shown = [serverSecret, new string('7', DiceOutcome.UsertextDigits), null, null];
        return Accuse(Game("dice", Twist.BobCheats), receipt =>
            receipt with
            {
                Seats = [.. receipt.Seats.Select(seat => seat with { Usertext = shown[seat.Seat] })],
            }
        );
    }

    private static Script Accuse(Script script, Func<Receipt, Receipt> change)
    {
        const string Reason = "alice (seat 1) revealed a usertext that does not match its digest";
        return script
            .Replace("finish", new TableEvent.Finish(Verdict.Fraud, Reason).ToString())
            .Forge(receipt => change(receipt) with { Reason = Reason });
    }
}
