using Fairdice.Engine;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Protocol;
using static Fairdice.ClientLib.Tests.Lying.NamedLies;

namespace Fairdice.ClientLib.Tests.Lying;

/// <summary>The verifier's checks that a client at the table never needs, since it has caught the lie before.</summary>
public sealed class VerifierEdgeTests
{
    private static Script Dice => Game("dice");

    private static Script Plugin => Game("a plug-in");

    [Theory]
    [InlineData('7', 63, false)]
    [InlineData('7', 64, true)]
    [InlineData('7', 250, true)]
    [InlineData('7', 251, false)]
    [InlineData('x', 64, false)]
    public void The_verifier_takes_a_secret_only_in_its_form(char digit, int length, bool opens)
    {
        string usertext = new(digit, length);
        string digest = HashKind.Sha256.Digest("seed", usertext);

        Assert.Equal(opens, new DigestChain(HashKind.Sha256, "seed", [digest]).Opens(usertext, digest));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    public void The_verifier_looks_for_my_digest_in_the_players_seats(int seat, bool isSound) =>
        Assert.Equal(isSound, ReceiptVerifier.Verify(Dice.File, myDigest: Dice.Receipt.Seats[seat].Digest).IsSound);

    [Fact]
    public void The_verifier_lets_a_table_fail_in_its_lobby_with_too_few_players() =>
        Assert.Null(
            FaultOf(Game("take5"), receipt =>
                Failed(receipt) with
                {
                    Draws = null,
                    Moves = null,
                    Seats = [receipt.Seats[0]],
                }
            )
        );

    [Fact]
    public void The_verifier_wants_enough_players_for_an_outcome_or_a_verdict()
    {
        Assert.Contains("0 players", FaultOf(Dice, receipt => Failed(receipt) with { Seats = [receipt.Seats[0]] }));
        Assert.Contains(
            "0 players",
            FaultOf(Dice, receipt => receipt with { Seats = [receipt.Seats[0]], Outcome = null })
        );
    }

    [Fact]
    public void The_verifier_reads_a_seats_options_even_where_the_game_has_none() =>
        Assert.Contains(
            "not key=value words",
            FaultOf(Solo, receipt =>
                receipt with
                {
                    Seats = [receipt.Seats[0], receipt.Seats[1] with { Options = "blue" }],
                }
            )
        );

    [Fact]
    public void The_verifier_takes_no_move_that_could_not_have_been_sent() =>
        Assert.Contains(
            "is not a move",
            FaultOf(Solo, receipt =>
                receipt with
                {
                    Moves = [receipt.Moves![0] with { Move = "roll d20 " }, .. receipt.Moves.Skip(1)],
                }
            )
        );

    [Fact]
    public void The_verifier_calls_nothing_sound_without_the_games_rules()
    {
        var report = ReceiptVerifier.Verify(Plugin.File);

        Assert.Equal((false, true), (report.IsSound, report.IsPartial));
    }

    [Fact]
    public void The_verifier_still_checks_the_seats_and_the_secrets_without_the_games_rules()
    {
        Receipt WithBob(Receipt receipt, ReceiptSeat bob) => receipt with { Seats = [.. receipt.Seats.Take(2), bob] };

        Assert.Contains(
            "two seats",
            FaultOf(Plugin, receipt => WithBob(receipt, receipt.Seats[2] with { Name = "alice" }))
        );
        Assert.Contains(
            "not a sha256",
            FaultOf(Plugin, receipt => WithBob(receipt, receipt.Seats[2] with { Digest = "7" }))
        );
        Assert.Contains(
            "does not match",
            FaultOf(Plugin, receipt => WithBob(receipt, receipt.Seats[2] with { Digest = OtherHex }))
        );
    }

    [Fact]
    public void The_verifier_still_wants_every_draw_and_share_without_the_games_rules()
    {
        var draw = Plugin.Receipt.Draws![0];

        Assert.Contains(
            "draw 1 is missing",
            FaultOf(Plugin, receipt => receipt with { Draws = [draw with { Number = 2 }] })
        );
        Assert.Contains(
            "exactly one share",
            FaultOf(Plugin, receipt => receipt with { Draws = [draw with { Shares = [] }] })
        );
    }

    [Theory]
    [InlineData("rules=chess version=1 hash=md5", "name no hash")]
    [InlineData("rules=tray need=here gather=2 deadline=30 hash=sha256", "a tray's receipt has no")]
    public void The_verifier_finds_the_fault_of_a_roll_under_other_terms(string terms, string fault)
    {
        var forged = Dice.Forge(receipt =>
            Failed(receipt) with
            {
                Terms = terms,
                Seats = [receipt.Seats[0]],
                Outcome = null,
                Draws = [],
            }
        );

        Assert.Contains(ReceiptVerifier.Verify(forged.File).Checks, check =>
            !check.Passed && check.Text.Contains(fault)
        );
    }

    private static Receipt Failed(Receipt receipt) =>
        receipt with
        {
            Verdict = Verdict.Fail,
            Reason = "no",
            Result = null,
        };

    private static string? FaultOf(Script script, Func<Receipt, Receipt> change) =>
        ReceiptVerifier
            .Verify(script.Forge(change).File, serverKey: null, myDigest: null, KnownGames.Standard)
            .Checks.FirstOrDefault(check => !check.Passed)
            ?.Text;
}
