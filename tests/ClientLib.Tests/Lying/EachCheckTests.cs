using System.Text;
using System.Text.RegularExpressions;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Receipts;
using Fairdice.Protocol;
using static Fairdice.ClientLib.Tests.Lying.NamedLies;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>
/// One lie for each check, with the complaint that only that check makes. Most lies would be caught again by a later
/// check, so the mutated games alone cannot show that every check is there.
/// </summary>
public sealed class EachCheckTests
{
    private static readonly string LongHex = new('7', DiceOutcome.UsertextDigits);

    private static readonly (string Complaint, Func<Script> Tell)[] Lies =
    [
        // The lobby.
        ("`seed .*` before the terms and the seed were fixed", () => Dice.Replace("terms")),
        ("`rolled 1 20` before the terms", () => Solo.After("join", "rolled 1 20")),
        ("`id x`, which is malformed", () => Dice.Replace("id 1", "id x")),
        ("`accepted roll d6` before the table had started", () => Solo.After("id 1", "accepted roll d6")),
        ("its modulo is not the one in the terms", () => Dice.Replace("modulo", "modulo 6")),
        ("modulo is not", () => Solo.After("join", "modulo 6")),
        ("opened a table with `rules=rolls", () => Solo with { Asked = "rules=dice" }),
        ("asked for `rules=rolls.* hash=tiger", () => Solo with { Asked = "rules=rolls hash=tiger" }),
        ("asked for `rules=story grammar=7777", () => Coin with { Asked = $"rules=story grammar={OtherHex}" }),
        ("asked for `rules=story from=", () => Coin with { Asked = $"rules=story from={OtherHex[..32]}" }),
        ("asked for `rules=story solo=yes", () => Coin with { Asked = "rules=story solo=yes" }),
        ("asked for `rules=liars version=2", () => Game("a plug-in") with { Asked = "rules=liars version=2 dice=2" }),
        ("the seed does not fix these terms", () => Dice.Rewrite("terms", terms => [$"{terms} insecure=yes"])),
        ("seed belongs to another table", () => Dice.Rewrite("seed", seed => [seed.Replace(" t1 ", " t2 ")])),
        ("seed is not in the form", () => Dice.Rewrite("seed", seed => [seed.Replace("2026-01", "2026-13")])),
        ("gave .* no seat", () => Topple.After("id 1", "id 0")),
        ("size leaves out", () => Dice.After("id 1", "id 4")),
        ("seated 3 players at a table for 2", () => Dice with { Asked = "rules=dice modulo=14 size=2" }),
        ("let .* go", () => Dice.After("id 1", "closed")),
        // The digests and the names.
        ("left out or reordered a seat's digest", () => Dice.Replace("digest respond 1")),
        ("a seat's digest|respond .*malformed", () => Dice.Rewrite("digest respond 0", digest => [Set(digest, 2, "")])),
        ("own digest is missing|left out a digest", () => Dice.Replace("digest respond 0", "digest respond 0 -")),
        ("a digest is malformed", () => Dice.Replace("digest respond 2", $"digest respond 2 {OtherHex[..48]}")),
        ("two seats hold the same digest", () =>
            Dice.Replace("digest respond 2", $"digest respond 2 {Dice.Receipt.Seats[1].Digest}")
        ),
        ("left out or reordered a player's name", () => Rolls.Replace("seat 1")),
        ("name is not in .* seat", () => Rolls.Replace("seat 1", "seat 1 eve")),
        ("name is not in", () => Rolls.Replace("seat 2", "seat 2 alice")),
        // One roll.
        ("left out or reordered a seat's secret", () => Dice.Replace("usertext respond 1")),
        ("seat 0's secret does not match", () => Dice.Replace("usertext respond 0", $"usertext respond 0 {LongHex}")),
        ("seat 2's secret does not match", () => Dice.Replace("usertext respond 2", "usertext respond 2 -")),
        ("seat 3's secret does not match", () => Dice.Replace("usertext respond 3", $"usertext respond 3 {LongHex}")),
        ("its outcome is not the one that the secrets give", () => Dice.Replace("outcome", "outcome FF")),
        // Draws.
        ("left out or reordered a share of draw 1", () => Rolls.Replace("share 1 1")),
        ("reordered a share of draw 1", () => Rolls.Rewrite("share 1 0", share => [Set(share, 1, "2")])),
        ("withheld seat 0's secret in draw 1", () => Rolls.Rewrite("share 1 0", share => [Set(share, 3, "-")])),
        ("withheld seat 0's", () => Coin.Rewrite("share 1 0", share => [Set(share, 3, "-")])),
        ("withheld seat 2's secret in draw 1", () => Take5.Rewrite("share 1 2", share => [Set(share, 3, "-")])),
        ("did not seal draw 1", () =>
            Take5.Rewrite("share 1 0", share => [Set(share, 3, Take5.Receipt.Draws![0].Shares[0].Usertext)])
        ),
        ("changed .* next digest", () => Rolls.Rewrite("share 1 1", share => [Set(share, 4, OtherHex)])),
        ("server: seat 2's secret in draw 1|^seat 2's secret in draw 1", () =>
            Rolls.Rewrite("share 1 2", share => [Set(share, 3, OtherHex)])
        ),
        ("seat 2's next digest in draw 1 is malformed or repeats", () =>
            Rolls.Rewrite("share 1 2", share => [Set(share, 4, Rolls.Receipt.Seats[1].Digest!)])
        ),
        ("unsealed draw 1 out of turn", () => Rolls.After("rolled 1", $"unseal 1 {OtherHex}")),
        ("unsealed draw 2 out of turn", () => Take5.Rewrite("unseal 1", unseal => [Set(unseal, 1, "2")])),
        ("its secret for draw 1 does not match", () => Take5.Replace("unseal 1", $"unseal 1 {OtherHex}")),
        // The games.
        ("values of roll 1 are not those that its draw gives", () => Solo.Replace("rolled 1", "rolled 1 21")),
        ("made the move `roll d4` in", () => Solo.After("draw 1", "accepted roll d4")),
        ("`draw 1 3 d20`, which no legal move gives", () => Solo.Replace("draw 1", "draw 1 3 d20")),
        ("`draw 1 0 d20`, which no legal move gives", () => Solo.Replace("draw 1", "draw 1 0 d20")),
        ("rolled `d4` for", () => Queued.Replace("draw 2", "draw 2 1 d4")),
        ("`result 2` where the game gives `result 3`", () => Solo.Replace("result", "result 2")),
        ("made the move `card 99` in", () => Take5.After("card request", "accepted card 99")),
        ("before the play that leads to it", () =>
            Take5 with
            {
                Steps = [.. Take5.Steps.Where(step => !step.StartsWith("< played", StringComparison.Ordinal))],
            }
        ),
        ("`chosen 2`, which no legal", () => Take5.Rewrite("played", played => [Regex.Replace(played, @"\b2:", "3:")])),
        ("where the game gives `deal ", () => Take5.Replace("deal", "deal 1 2")),
        ("`chosen 2`, which no legal move gives", () =>
            Take5.Rewrite("played", played => [Regex.Replace(played, @"\b2:\d+", "2:99")])
        ),
        ("`draw 2 deal` before the play that leads to it could be proved", () =>
            Take5.Rewrite("card request", request => [request, "draw 2 deal"])
        ),
        ("`result 1:0 2:0` before the play", () => Take5.After("card request", "result 1:0 2:0")),
        ("cannot begin with `teams 0`", () => Topple.Replace("teams", "teams 0")),
        ("`draw 1 board` where the game gives|cannot begin with `draw 1 board`", () => Topple.Replace("teams")),
        ("`moved 1 9 9 0`, which no legal move gives", () => Topple.After("turn 1", "moved 1 9 9 0")),
        ("`result 0` where the game gives nothing", () => Topple.After("turn 1", "result 0")),
        ("`draw 2 board` where the game gives nothing", () => Topple.After("turn 1", "draw 2 board")),
        ("`draw 1 story 0` without showing the move", () => Coin.After("turn 2", "draw 1 story 0")),
        ("`draw 1 story 2` without showing the move", () => Coin.Replace("draw 1", "draw 1 story 2")),
        ("`draw 2 story 1` without showing the move", () => Coin.After("share 1 2", "draw 2 story 1")),
        ("`expanded 1 9 1` after the draw", () => Coin.After("draw 1", "expanded 1 9 1")),
        // The ending, and the receipt against what was seen.
        ("ID of another table's receipt", () => Dice.Replace("receipt id", $"receipt id {OtherHex[..32]}")),
        ("the signature does not match", () =>
            Dice with
            {
                File = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(Dice.File!).Replace("carol", "karol")),
            }
        ),
        ("it names the key", () =>
            Dice with
            {
                File = ReceiptFile.Sign(Dice.Receipt, new SigningKey(Script.Extract([1]))),
            }
        ),
        ("its receipt is for another table", () => Dice with { File = Recorder.Record(Dice.Asked, seed: 2).File }),
        ("its receipt gives another verdict", () =>
            Dice.Forge(receipt => receipt with { Verdict = Verdict.Fail, Reason = "no" })
        ),
        ("gives another verdict", () => Stopped.Forge(receipt => receipt with { Reason = "alice left" })),
        ("its receipt has another number of players", () =>
            Stopped.Forge(receipt => receipt with { Seats = [.. receipt.Seats.SkipLast(1)] })
        ),
        ("its receipt holds other digests", () => Seat(Stopped, 2, seat => seat with { Digest = OtherHex })),
        ("name and digest in", () => Seat(Dice, 1, seat => seat with { Name = "eve" })),
        ("does not have .* name and digest", () => Seat(InLobby, 1, seat => seat with { Digest = OtherHex })),
        ("exactly the moves that", () => Move(Solo, 0, move => move with { Move = "roll D20" })),
        ("showed `standin 2` where its receipt gives", () => Topple.Rewrite("turn 1", turn => ["standin 2", turn])),
        ("showed `seat 2 bob` where its receipt gives `seat 2 eve`", () =>
            Seat(Game("rolls", Twist.BobLeaves), 2, seat => seat with { Name = "eve" })
        ),
        ("showed `deal 1 2` where its receipt gives `deal", () => UnsealedNever),
        // The receipt by itself.
        ("sound: the seed belongs to another table", () => Dice.Forge(receipt => receipt with { Host = "eve" })),
        ("sound: the ID is not", () => Dice.Forge(receipt => receipt with { Id = OtherHex[..32] })),
        ("sound: the seats must run", () => Seat(Dice, 0, seat => seat with { Name = "eve" })),
        ("seats must run from", () => Seat(Dice, 2, seat => seat with { Seat = 3 })),
        ("each with a valid name", () => Seat(Dice, 2, seat => seat with { Name = "b b" })),
        ("sound: these terms do not allow 0 players", () =>
            Dice.Forge(receipt => receipt with { Seats = [receipt.Seats[0]] })
        ),
        ("do not allow 1 players", () =>
            Take5.Forge(receipt => receipt with { Verdict = Verdict.Fail, Seats = [.. receipt.Seats.Take(2)] })
        ),
        ("do not allow 11 players", () =>
            Take5.Forge(receipt =>
                receipt with
                {
                    Seats =
                    [
                        .. receipt.Seats,
                        .. Enumerable.Range(3, 9).Select(seat => new ReceiptSeat(seat, $"p{seat}", null)),
                    ],
                }
            )
        ),
        ("sound: one name holds two seats", () => Seat(Dice, 3, seat => seat with { Name = "BOB" })),
        ("the host holds a seat", () => Seat(Dice, 3, seat => seat with { Name = "house" })),
        ("sound: a digest is not a sha256 digest", () => Seat(Dice, 2, seat => seat with { Digest = "77" })),
        ("sound: two seats hold the same digest", () =>
            Seat(Dice, 2, seat => seat with { Digest = Dice.Receipt.Seats[1].Digest })
        ),
        ("sound: the closing time", () => Dice.Forge(receipt => receipt with { Closed = "noon" })),
        ("sound: `previous` is not", () => Dice.Forge(receipt => receipt with { Previous = receipt.Id })),
        ("`previous` is not another", () => Dice.Forge(receipt => receipt with { Previous = "x" })),
        ("sound: a fair game has no reason", () => Dice.Forge(receipt => receipt with { Reason = "why" })),
        ("sound: a dice table has no draws", () => Dice.Forge(receipt => receipt with { Draws = [] })),
        ("has no draws, moves", () => Dice.Forge(receipt => receipt with { Moves = [] })),
        ("no draws, moves or result", () => Dice.Forge(receipt => receipt with { Result = "1" })),
        ("sound: seat 3's usertext is not 250", () => Seat(Dice, 3, seat => seat with { Usertext = LongHex })),
        ("sound: seat 2's usertext is not 250", () => Seat(Dice, 2, seat => seat with { Usertext = OtherHex })),
        ("sound: seat 2's (usertext|secret) does not match", () =>
            Seat(Dice, 2, seat => seat with { Usertext = LongHex })
        ),
        ("sound: the verdict is fair, but there is no outcome", () =>
            Dice.Forge(receipt => receipt with { Outcome = null })
        ),
        ("sound: the outcome leaves out seat 2", () => Seat(Dice, 2, seat => seat with { Usertext = null })),
        ("sound: the secrets give", () => Dice.Forge(receipt => receipt with { Outcome = "FF" })),
        ("sound: the verdict is fraud, but", () =>
            Game("dice", Twist.BobCheats).Forge(receipt => receipt with { Outcome = "1" })
        ),
        ("does not show just one secret", () => Seat(Game("dice", Twist.BobCheats), 2, seat => Dice.Receipt.Seats[2])),
        ("a player's, that fails", () =>
            Seat(Seat(Game("dice", Twist.BobCheats), 2, seat => seat with { Usertext = null }), 0, seat =>
                seat with
                {
                    Usertext = LongHex,
                }
            )
        ),
        ("sound: a rules table has no outcome", () => Solo.Forge(receipt => receipt with { Outcome = "1" })),
        ("its seats have no usertexts", () => Seat(Solo, 1, seat => seat with { Usertext = LongHex })),
        ("sound: the draws or the moves are missing", () =>
            Solo.Forge(receipt => receipt with { Draws = null, Moves = null })
        ),
        ("sound: the seats' options are not valid", () => Seat(Topple, 2, seat => seat with { Options = "team=7" })),
        ("options are not valid", () => Seat(Topple, 2, seat => seat with { Options = "blue" })),
        ("move 3 .* has no place among the draws", () => Move(Solo, 2, move => move with { After = 0 })),
        ("move 1 .* is not by a seat at this table", () => Move(Solo, 0, move => move with { Seat = 2 })),
        ("is not by a seat", () => Move(Solo, 0, move => move with { Seat = 0 })),
        ("move 1 .* is not (a move|legal)", () => Move(Solo, 0, move => move with { Move = "closing" })),
        ("move 1 .* is not legal", () => Move(Solo, 0, move => move with { Move = "roll d0" })),
        ("comes after the game's end|is not legal$", () =>
            Topple.Forge(receipt => receipt with { Moves = [.. receipt.Moves!, receipt.Moves![^1]] })
        ),
        ("is not the move that the house must make", () => Move(Solo, 0, move => move with { House = true })),
        ("not the move that the house", () => Move(Topple, 0, move => move with { House = true, Move = "move 1 1" })),
        ("sound: draw 1 is not the draw that the game called for", () =>
            Draw(Solo, 0, draw => draw with { Purpose = "1 d1" })
        ),
        ("draw 1 is not the draw", () => Draw(Solo, 0, draw => draw with { Sealed = true })),
        ("sound: draw 1 is (not the draw|missing)", () => Draw(Solo, 0, draw => draw with { Number = 2 })),
        ("yet the game went on", () => Draw(Solo, 0, draw => draw with { Owed = true })),
        ("sound: draw 1 does not hold exactly one share", () =>
            Draw(Solo, 0, draw => draw with { Shares = [draw.Shares[0]] })
        ),
        ("sound: seat 0's secret in draw 1", () =>
            Draw(Solo, 0, draw => draw with { Shares = [draw.Shares[0] with { Usertext = OtherHex }, draw.Shares[1]] })
        ),
        ("sound: the verdict is fair, but the game did not reach its end", () =>
            Topple.Forge(receipt => receipt with { Moves = [.. receipt.Moves!.SkipLast(1)] })
        ),
        ("sound: only a fair game has a result", () =>
            Game("rolls", Twist.BobLeaves).Forge(receipt => receipt with { Result = "1" })
        ),
        ("shows a secret that made no result", () =>
            Game("rolls", Twist.BobCheats).Forge(receipt => receipt with { Verdict = Verdict.Fail })
        ),
        ("does not show just one", () =>
            Game("rolls", Twist.BobLeaves).Forge(receipt => receipt with { Verdict = Verdict.Fraud })
        ),
        ("fails its digest", () =>
            Draw(Game("rolls", Twist.BobCheats), 1, draw => draw with { Shares = [Rolls.Receipt.Draws![1].Shares[2]] })
        ),
        ("unreadable: its `game` is missing", () => Text(Dice, "\"game\":\"t1\",", "")),
        (@"unreadable: its `seats\[1\].name` is missing", () => Text(Dice, "\"name\":\"alice\",", "")),
        (@"unreadable: its `moves\[0\].after` is missing", () => Text(Solo, "\"after\":0,", "")),
        (@"unreadable: its `draws\[0\].shares\[0\].seat` is missing", () =>
            Text(Solo, "\"seat\":0,\"usertext\":\"", "\"usertext\":\"")
        ),
        ("unreadable: it has format 2", () => Text(Dice, "\"format\":1", "\"format\":2")),
        ("unreadable: a number in it is not an integer", () => Text(Solo, "\"after\":0", "\"after\":1e-400")),
        ("a number in it is not", () => Text(Solo, "\"after\":1", "\"after\":1.00000000000000000000000000000001")),
    ];

    // The JavaScript client cannot read a grammar.
    private static readonly (string Complaint, Func<Script> Tell)[] StoryLies =
    [
        ("showed `text .*Zails.*` where its receipt gives", () =>
            Coin with
            {
                Steps = [.. Coin.Steps.Select(step => Regex.Replace(step, "coin shows .", "coin shows Zails "))],
            }
        ),
        ("asked for `rules=story grammar=7777", () => Coin with { Asked = $"rules=story grammar={OtherHex[..32]}" }),
    ];

    private static readonly Lazy<Task<List<Outcome>>> InNode = new(() =>
        NodeClient.RunAsync(Lies.Select(lie => lie.Tell()))
    );

    public static TheoryData<string> Complaints => [.. Lies.Select(lie => lie.Complaint)];

    private static Script Dice => Game("dice");

    private static Script Rolls => Game("rolls");

    private static Script Take5 => Game("take5");

    private static Script Topple => Game("topple");

    private static Script Coin => Game("coin");

    private static Script Stopped => Game("dice", Twist.BobLeaves);

    /// <summary>A table that fails before it starts, so that no digest is ever asked for.</summary>
    private static Script InLobby =>
        Stopped with
        {
            Steps = [.. Stopped.Steps.Where(step => step.Split(' ')[1] is not ("size" or "digest"))],
        };

    /// <summary>A game in which one of Alice's rolls has to wait for a draw.</summary>
    private static Script Queued =>
        Enumerable
            .Range(1, 100)
            .Select(seed => Recorder.Record("rules=rolls size=1", seed))
            .First(script => script.Steps.Contains("< accepted roll 2D6+1 to hit"));

    /// <summary>A false hand, and a failure that keeps its deal sealed.</summary>
    private static Script UnsealedNever
    {
        get
        {
            var steps = Take5
                .Steps.Take(Take5.IndexOf("deal"))
                .Concat(["< deal 1 2", "< finish fail no", .. Take5.Steps.TakeLast(2)]);
            return (Take5 with { Steps = [.. steps] }).Forge(receipt =>
                receipt with
                {
                    Verdict = Verdict.Fail,
                    Reason = "no",
                    Result = null,
                    Moves = [],
                    Draws = [receipt.Draws![0]],
                }
            );
        }
    }

    [Theory]
    [MemberData(nameof(Complaints))]
    public void The_CSharp_client_complains(string complaint) =>
        AssertComplains(complaint, CSharpClient.Run(Lies.Single(lie => lie.Complaint == complaint).Tell()));

    [SkippableTheory]
    [MemberData(nameof(Complaints))]
    public async Task The_JavaScript_client_complains(string complaint) =>
        AssertComplains(complaint, (await InNode.Value)[Array.FindIndex(Lies, lie => lie.Complaint == complaint)]);

    [Fact]
    public void The_CSharp_client_holds_a_story_against_its_grammar() =>
        Assert.All(StoryLies, lie => AssertComplains(lie.Complaint, CSharpClient.Run(lie.Tell())));

    [Fact]
    public void The_CSharp_client_skips_a_verb_that_it_does_not_know() =>
        Assert.Equal(
            Endings.Fair,
            CSharpClient.Run(Coin.After("turn 2", "bonus 5").After("share 1 0", "bonus 6")).Ending
        );

    [SkippableFact]
    public async Task The_JavaScript_client_skips_a_verb_that_it_does_not_know() =>
        Assert.Equal(Endings.Fair, (await NodeClient.RunAsync([Solo.After("share 1 0", "bonus 6")]))[0].Ending);

    private static void AssertComplains(string complaint, Outcome outcome) =>
        Assert.True(
            outcome.Ending == Endings.Fraud && Regex.IsMatch(outcome.Message, complaint),
            $"{outcome.Ending}: {outcome.Message}"
        );

    private static string Set(string line, int index, string word) =>
        string.Join(' ', With(line.Split(' '), index, _ => word));

    private static T[] With<T>(IEnumerable<T> items, int index, Func<T, T> change) =>
        [.. items.Select((item, at) => at == index ? change(item) : item)];

    private static Script Seat(Script script, int index, Func<ReceiptSeat, ReceiptSeat> change) =>
        script.Forge(receipt => receipt with { Seats = With(receipt.Seats, index, change) });

    private static Script Move(Script script, int index, Func<ReceiptMove, ReceiptMove> change) =>
        script.Forge(receipt => receipt with { Moves = With(receipt.Moves!, index, change) });

    private static Script Draw(Script script, int index, Func<ReceiptDraw, ReceiptDraw> change) =>
        script.Forge(receipt => receipt with { Draws = With(receipt.Draws!, index, change) });

    private static Script Text(Script script, string part, string replacement) =>
        script with
        {
            File = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(script.File!).Replace(part, replacement)),
        };
}
