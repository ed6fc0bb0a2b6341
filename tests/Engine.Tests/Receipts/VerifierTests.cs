using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Receipts;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Receipts;

public sealed class VerifierTests
{
    private static readonly string Zeros = new('0', 250);

    private static readonly Dictionary<string, (Receipt Lie, string Check)> Lies = TellLies();

    public static TheoryData<string> LieNames => [.. Lies.Keys];

    [Fact]
    public void Honest_receipts_are_fair() =>
        Assert.All([Dice(), Rolls()], receipt => Assert.True(TestTable.Verify(receipt).IsFair));

    [Theory]
    [MemberData(nameof(LieNames))]
    public void A_validly_signed_lie_fails(string name) =>
        Assert.Equal(
            Lies[name].Check,
            TestTable.Verify(Lies[name].Lie).Checks.FirstOrDefault(check => !check.Passed)?.Name
        );

    [Fact]
    public void A_changed_receipt_or_another_key_fails()
    {
        byte[] file = ReceiptFile.Sign(Dice(), TestTable.Key);
        byte[] changed = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(file).Replace("alice", "alicf"));

        Assert.Equal(["signature"], Failed(ReceiptVerifier.Verify(changed)));
        Assert.Equal(["key"], Failed(ReceiptVerifier.Verify(file, serverKey: new string('A', 64))));
        Assert.Equal(["my-digest"], Failed(ReceiptVerifier.Verify(file, myDigest: Dice().Seats[0].Digest)));
        Assert.Empty(
            Failed(
                ReceiptVerifier.Verify(
                    file,
                    TestTable.Key.PublicKey.ToLowerInvariant(),
                    Dice().Seats[1].Digest!.ToLowerInvariant()
                )
            )
        );
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    public void A_receipt_passes_however_it_was_saved(string encodingName, bool withMark)
    {
        var members = JsonNode
            .Parse(ReceiptFile.Sign(Rolls(), TestTable.Key))!
            .AsObject()
            .Reverse()
            .Select(member => KeyValuePair.Create(member.Key, member.Value?.DeepClone()));
        string text = new JsonObject(members).ToJsonString(
            new JsonSerializerOptions { WriteIndented = true, NewLine = "\r\n" }
        );
        var encoding = Encoding.GetEncoding(encodingName);

        Assert.Contains("\\u00EB", text);
        Assert.True(
            ReceiptVerifier.Verify([.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]).IsFair
        );
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("\"format\":1", "\"format\":2")]
    [InlineData("\"game\":\"t1\"", "\"game\":\"t1\",\"game\":\"t2\"")]
    [InlineData("\"seat\":1", "\"seat\":1.5")]
    [InlineData("\"game\":\"t1\"", "\"game\":null")]
    [InlineData("\"seats\":[", "\"seats\":[null,")]
    [InlineData("\"game\":\"t1\"", "\"game\":\"\\ud800\"")]
    public void What_is_not_a_receipt_is_unreadable(string part, string replacement)
    {
        string text =
            part.Length == 0
                ? "[]"
                : Encoding.UTF8.GetString(ReceiptFile.Sign(Dice(), TestTable.Key)).Replace(part, replacement);
        Assert.Throws<FormatException>(() => ReceiptVerifier.Verify(Encoding.UTF8.GetBytes(text)));
    }

    [Fact]
    public void The_canonical_form_follows_RFC_8785()
    {
        using var document = JsonDocument.Parse(
            """{ "\u20ac": [1.0, -0, 1e2, null, true], "\r": "\u000f\n\/\"é\u007f", "😀": {}, "\ufb33": 1, "1": 2 }"""
        );
        Assert.Equal(
            "{\"\\r\":\"\\u000f\\n/\\\"é\u007f\",\"1\":2,\"€\":[1,0,100,null,true],\"😀\":{},\"\ufb33\":1}",
            Encoding.UTF8.GetString(CanonicalJson.Write(document.RootElement))
        );
    }

    private static IEnumerable<string> Failed(ReceiptReport report) =>
        report.Checks.Where(check => !check.Passed).Select(check => check.Name);

    private static Receipt Dice()
    {
        var table = TestTable.Started("modulo FFFF", ["alice", "bob"]);
        table.Committed.ForEach(player => table.Must(player, $"usertext reveal {table.Usertext(player, 1)}"));
        table.Must("harry", "announce");
        return table.Receipt;
    }

    private static Receipt Rolls()
    {
        var table = TestTable.Started("rules rolls", ["alice", "bob"]);
        table.Must("alice", "roll 2d6 für Zoë");
        table.Must("bob", "roll d20");
        table.ShareAll();
        table.Must("bob", "closing");
        return table.Receipt;
    }

    private static Dictionary<string, (Receipt, string)> TellLies()
    {
        var (dice, rolls) = (Dice(), Rolls());
        var (seats, draws, moves) = (dice.Seats, rolls.Draws!, rolls.Moves!);
        Receipt Reseated(params ReceiptSeat[] lie) =>
            dice with
            {
                Seats = lie,
                Outcome = DiceOutcome.Of(lie.Select(seat => seat.Usertext).OfType<string>(), "FFFF"),
            };
        Receipt WithLastShares(params ReceiptShare[] shares) =>
            rolls with
            {
                Draws = [draws[0], draws[1] with { Shares = shares }],
            };
        var last = draws[1].Shares;
        return new()
        {
            ["another outcome"] = (dice with { Outcome = "1" }, "outcome"),
            ["no outcome"] = (dice with { Outcome = null }, "outcome"),
            ["another server secret"] = (Reseated(seats[0] with { Usertext = Zeros }, seats[1], seats[2]), "outcome"),
            ["a secret left out"] = (Reseated(seats[0], seats[1], seats[2] with { Usertext = null }), "outcome"),
            ["a secret with no digest"] = (Reseated(seats[0], seats[1], seats[2] with { Digest = null }), "outcome"),
            ["a copied digest"] = (
                Reseated(
                    seats[0],
                    seats[1],
                    seats[1] with
                    {
                        Seat = 2,
                        Name = "bob",
                        Digest = seats[1].Digest!.ToLowerInvariant(),
                    }
                ),
                "seats"
            ),
            ["no server seat"] = (Reseated(seats[1], seats[2]), "seats"),
            ["no players"] = (Reseated(seats[0]), "seats"),
            ["the host in a seat"] = (Reseated(seats[0], seats[1] with { Name = "HARRY" }, seats[2]), "seats"),
            ["other terms"] = (dice with { Terms = "rules=dice modulo=6 hash=sha256" }, "seed"),
            ["another table"] = (dice with { Game = "t2" }, "seed"),
            ["another host"] = (dice with { Host = "eve" }, "seed"),
            ["another ID"] = (dice with { Id = new string('0', 32) }, "seed"),
            ["fraud without evidence"] = (dice with { Verdict = Verdict.Fraud, Reason = "alice" }, "outcome"),
            ["failure without a reason"] = (dice with { Verdict = Verdict.Fail }, "verdict"),
            ["another result"] = (rolls with { Result = "3" }, "game"),
            ["a draw left out"] = (rolls with { Draws = [draws[0]], Result = "1" }, "game"),
            ["a move left out"] = (rolls with { Moves = [moves[0]] }, "game"),
            ["a move by another seat"] = (rolls with { Moves = [moves[0] with { Seat = 2 }, moves[1]] }, "game"),
            ["a move after the last draw"] = (rolls with { Moves = [.. moves, moves[0] with { After = 7 }] }, "game"),
            ["a house move where there is none"] = (
                rolls with
                {
                    Moves = [moves[0] with { House = true }, moves[1]],
                },
                "game"
            ),
            ["another purpose"] = (rolls with { Draws = [draws[0] with { Purpose = "1 2d8" }, draws[1]] }, "game"),
            ["a share left out"] = (WithLastShares(last[0], last[1]), "game"),
            ["another server share"] = (WithLastShares(last[0] with { Usertext = Zeros }, last[1], last[2]), "game"),
            ["a repeated next digest"] = (
                WithLastShares(last[0], last[1], last[2] with { Next = last[1].Next }),
                "game"
            ),
            ["fraud in a draw without evidence"] = (
                rolls with
                {
                    Verdict = Verdict.Fraud,
                    Reason = "bob",
                    Result = null,
                },
                "game"
            ),
        };
    }
}
