using System.Text.RegularExpressions;
using Fairdice.ClientLib.Testing;
using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Receipts;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tests;

/// <summary>Alice, in seat 1, is lied to. Bob and the host get the honest lines.</summary>
public sealed class LyingServerTests
{
    private const string Envelope = "G t1 | P ";
    private const string Other = "0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF0123456789ABCDEF";

    private static readonly Dictionary<
        string,
        (string? Rules, Func<Receipt, Receipt> Forge, string Finding)
    > Forgeries = new()
    {
        ["an outcome that the secrets do not give"] = (null, receipt => receipt with { Outcome = "0" }, "unsound"),
        ["a player's secret left out"] = (null, WithoutBob, "where its receipt gives `outcome"),
        ["another verdict"] = (
            null,
            receipt => receipt with { Verdict = Verdict.Fail, Reason = "alice left" },
            "another verdict"
        ),
        ["the last roll left out"] = (
            "rolls",
            receipt => receipt with { Draws = [receipt.Draws![0]], Moves = [receipt.Moves![0]], Result = "1" },
            "`draw 2 1 d20` where its receipt gives `result 1`"
        ),
        ["a move spelled otherwise"] = (
            "rolls",
            receipt =>
                receipt with
                {
                    Moves = [receipt.Moves![0] with { Move = "roll 2D1000000 first" }, receipt.Moves[1]],
                },
            "moves that this player made"
        ),
        ["another player's name"] = (
            "rolls",
            receipt =>
                receipt with
                {
                    Seats = [receipt.Seats[0], receipt.Seats[1], receipt.Seats[2] with { Name = "eve" }],
                },
            "`seat 2 bob` where its receipt gives `seat 2 eve`"
        ),
    };

    private readonly InMemoryServer _server = new();
    private readonly List<string> _sent = [];

    public static TheoryData<string> ForgeryNames => [.. Forgeries.Keys];

    [Theory]
    [InlineData(null)]
    [InlineData("rolls")]
    public async Task An_honest_server_is_believed(string? rules) =>
        Assert.Equal(Verdict.Fair, (await PlayAsync(rules, line => [line])).Verdict);

    [Theory]
    [InlineData("^modulo .*", "modulo 6", "modulo is not the one in the terms")]
    [InlineData("^(terms .*) insecure=yes", "$1", "does not fix these terms")]
    [InlineData("^(seed harry \\^ )t1", "$1t2", "another table")]
    [InlineData("^(seed .{60}).*", "$1", "not in the form")]
    [InlineData("^id 1", "$0\nterms rules=dice modulo=2 hash=sha256", "`terms .*` before the table had started")]
    [InlineData("^id 1", "$0\noutcome 1", "`outcome 1` before the table had started")]
    [InlineData("^size 2", "size 0", "leaves out this player")]
    [InlineData("^(digest respond 1) .*", "$1 " + Other, "digest is not in this player's seat")]
    [InlineData("^(digest respond 1) .*", "$1 -", "digest is not in this player's seat")]
    [InlineData("^(digest respond 0) .*", "$1 -", "its own digest is missing")]
    [InlineData("^digest respond 0 .*", "", "left out or reordered a seat's digest")]
    [InlineData("^(digest respond [02]) .*", "$1 " + Other, "same digest")]
    public async Task A_lie_before_the_reveal_is_fraud_and_the_secret_stays_home(
        string pattern,
        string replacement,
        string finding
    )
    {
        await AssertFraudAsync(null, Rewrite(pattern, replacement), finding);
        Assert.DoesNotContain(_sent, line => line.Contains("usertext reveal"));
    }

    [Theory]
    [InlineData(null, "^outcome .*", "outcome 0", "not the one that the secrets give")]
    [InlineData(null, "^outcome .*", "$0\n$0", "before it had shown every secret")]
    [InlineData(null, "^(usertext respond 0) .{64}", "$1 " + Other, "seat 0's secret does not match")]
    [InlineData(null, "^(usertext respond 2) .*", "$1 -", "seat 2's secret does not match")]
    [InlineData(null, "^usertext respond 2 .*", "", "before it had shown every secret")]
    [InlineData(null, "^(outcome|usertext respond) .*", "", "fair without showing its result")]
    [InlineData(null, "^size 2", "$0\nid 2", "`id 2` while the outcome was owed")]
    [InlineData(null, "^receipt part .*", "receipt part e30=", "unreadable")]
    [InlineData(null, "^receipt (part|end).*", "", "withholds the receipt")]
    [InlineData(null, "^receipt part .*", "error not-found no", "withholds the receipt")]
    [InlineData("rolls", "^(rolled 1) .*", "$1 6 6", "not those that its draw gives")]
    [InlineData("rolls", "^(share 1 0) \\w+", "$1 " + Other, "seat 0's secret in draw 1 does not match")]
    [InlineData("rolls", "^(share 1 0) \\w+", "$1 -", "withheld seat 0's secret")]
    [InlineData("rolls", "^share 1 2 .*", "", "before it had shown every share")]
    [InlineData("rolls", "^(share 1 1 \\w+) .*", "$1 " + Other, "changed this player's next digest")]
    [InlineData("rolls", "^(share 1 [02] \\w+) .*", "$1 " + Other, "repeats an earlier one")]
    [InlineData("rolls", "^(draw 1 1) 2d1000000", "$1 2d6", "who asked for no such roll")]
    [InlineData("rolls", "^draw 1 .*", "$0\n$0", "before it had shown every share")]
    [InlineData("rolls", "^rolled 2 .*", "$0\naccepted roll d6", "in this player's name")]
    public Task A_lie_in_play_is_fraud(string? rules, string pattern, string replacement, string finding) =>
        AssertFraudAsync(rules, Rewrite(pattern, replacement), finding);

    [Theory]
    [MemberData(nameof(ForgeryNames))]
    public Task A_signed_receipt_of_another_game_is_fraud(string name) =>
        AssertFraudAsync(Forgeries[name].Rules, Resign(Forgeries[name].Forge, _server.Key), Forgeries[name].Finding);

    [Fact]
    public Task A_receipt_under_another_key_is_fraud() =>
        AssertFraudAsync(null, Resign(receipt => receipt, new SigningKey(new byte[32])), "not the pinned one");

    [Theory]
    [InlineData(null, "^outcome ", "^(digest respond 0) .*", "$1 " + Other, "digests have changed")]
    [InlineData(null, "^outcome ", "^size 2", "size 3", "replay differs")]
    [InlineData("rolls", "^share 1 0", "^(draw 1 1) 2d1000000", "$1 2d6", "replay differs")]
    [InlineData("rolls", "^share 1 0", "^hello (.*) \\w+$", "hello $1 " + Other, "its key is")]
    public Task A_server_that_has_seen_the_secret_cannot_choose_again_after_a_rejoin(
        string? rules,
        string cutAt,
        string pattern,
        string replacement,
        string finding
    )
    {
        bool isCut = false;
        return AssertFraudAsync(rules, Tamper, finding);

        IEnumerable<string> Tamper(string line)
        {
            bool cutsNow = !isCut && Regex.IsMatch(line.Replace(Envelope, ""), cutAt);
            isCut |= cutsNow;

            // The server keeps the end of the game to itself, as one that disliked it would.
            return cutsNow ? [TamperedLink.Cut]
                : !isCut ? [line]
                : Regex.IsMatch(line, "P (outcome|usertext|finish|receipt|closing)") ? []
                : Rewrite(pattern, replacement)(line);
        }
    }

    private static Receipt WithoutBob(Receipt receipt) =>
        receipt with
        {
            Seats = [receipt.Seats[0], receipt.Seats[1], new ReceiptSeat(2, "bob", null)],
            Outcome = DiceOutcome.Of(receipt.Seats.Take(2).Select(seat => seat.Usertext!), "F4240"),
        };

    private static Func<string, IEnumerable<string>> Rewrite(string pattern, string replacement) =>
        line =>
            Regex
                .Replace(line.Replace(Envelope, ""), pattern, replacement)
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(message => line.StartsWith(Envelope, StringComparison.Ordinal) ? Envelope + message : message);

    private static Func<string, IEnumerable<string>> Resign(Func<Receipt, Receipt> forge, SigningKey key)
    {
        var file = new List<byte>();
        return line =>
        {
            if (line.Contains("receipt part "))
            {
                file.AddRange(Convert.FromBase64String(line.Split(' ')[^1]));
                return [];
            }

            return line.EndsWith("receipt end", StringComparison.Ordinal)
                ?
                [
                    .. WireText
                        .Base64Parts(ReceiptFile.Sign(forge(ReceiptFile.Read([.. file]).Receipt), key))
                        .Select(part => $"{Envelope}receipt part {part}"),
                    line,
                ]
                : [line];
        };
    }

    private async Task AssertFraudAsync(string? rules, Func<string, IEnumerable<string>> tamper, string finding) =>
        Assert.Matches(
            finding,
            (await Assert.ThrowsAsync<ServerFraudException>(() => PlayAsync(rules, tamper).InTime())).Message
        );

    private async Task<TableResult> PlayAsync(string? rules, Func<string, IEnumerable<string>> tamper)
    {
        await using var harry = await _server.ConnectAsync("harry");
        await using var bob = await _server.ConnectAsync("bob");
        await using var alice = await FairdiceClient.ConnectAsync(
            _server.OptionsFor("alice") with
            {
                OpenLink = _ => Task.FromResult<Links.ILink>(new TamperedLink(_server.Open(), tamper)),
                Transcript = new Transcript(_sent.Add),
            }
        );
        await harry.HostAsync(
            "t1",
            new TableOptions
            {
                Rules = rules,
                Sides = 1_000_000,
                Size = 2,
            }
        );
        var seat = await alice.JoinAsync("t1");
        await bob.JoinAsync("t1");
        if (rules is null)
        {
            return await seat.WaitForResultAsync();
        }

        await seat.RollAsync("2d1000000", "first");
        await seat.RollAsync("d20");
        return await seat.CloseAsync();
    }
}
