using Fairdice.Engine.Games;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Rolls;

public sealed class RollsTests
{
    private readonly TestTable _table = TestTable.Started("rules rolls", ["alice", "bob"]);

    [Theory]
    [InlineData("roll", "syntax")]
    [InlineData("roll 2x6", "syntax")]
    [InlineData("roll 0d6", "syntax")]
    [InlineData("roll d0", "syntax")]
    [InlineData("roll 2d6+", "syntax")]
    [InlineData("roll ٢d6", "syntax")]
    [InlineData("roll pick:7:6", "syntax")]
    [InlineData("roll 501d6", "limit")]
    [InlineData("roll shuffle:501", "limit")]
    [InlineData("roll d1000001", "limit")]
    [InlineData("roll d99999999999999", "limit")]
    [InlineData("dance", "syntax")]
    public void A_bad_roll_is_refused_and_changes_nothing(string move, string code)
    {
        int lines = _table.Table.History.Count;
        Assert.Equal(code, _table.Send("alice", move)?.Code);
        Assert.Equal(lines, _table.Table.History.Count);
    }

    [Theory]
    [InlineData("2d6 + 3", "`roll 2d6+3`")]
    [InlineData("2d6 −3 fire", "`roll 2d6-3`")]
    [InlineData("2d20 kl1", "`play tray`")]
    [InlineData("1d6 1d20", "`play tray`")]
    [InlineData("d20 adv", "`play tray`")]
    [InlineData("d20 with advantage", "`play tray`")]
    [InlineData("2d6 fire + 1d4 cold", "`play tray`")]
    [InlineData("4d6 drop lowest", "`play tray`")]
    [InlineData("3d6 !", "`play tray`")]
    [InlineData("5d10 >= 8", "`play tray`")]
    public void More_dice_are_not_taken_for_a_label(string dice, string advice) =>
        Assert.Contains(advice, _table.Send("alice", $"roll {dice}")?.Text);

    [Theory]
    [InlineData("turn 3")]
    [InlineData("17")]
    [InlineData("3 arrows")]
    [InlineData("disarm")]
    [InlineData("round 1 - 2026-12-21")]
    [InlineData("# +1 sword, 2d6 to follow")]
    public void Other_labels_stay_as_they_were(string label)
    {
        _table.Must("alice", $"roll d20 {label}");
        Assert.Contains($"draw 1 1 d20 {label}", _table.Public());
    }

    [Fact]
    public void A_stored_roll_with_dice_in_its_label_replays_and_is_told_for_what_it_was()
    {
        var table = TestTable.Started("rules rolls", ["alice"]);
        table.Must("alice", "roll 2d6 LABEL");
        table.ShareAll();
        string[] stored =
        [
            JournalEntry.Write(table.Table.Setup with { Revision = Revision.First }),
            .. table.Journal.Skip(1).Select(entry => entry.Replace("LABEL", "+ 3", StringComparison.Ordinal)),
        ];

        Assert.Matches(
            """^alice rolled 2d6: \d \d = \d+, not counting the label "\+ 3"$""",
            LastTold(Table.Replay(stored))
        );
    }

    [Theory]
    [InlineData("d1+3", "d1+3: 1 + 3 = 4")]
    [InlineData("2d1-3", "2d1-3: 1 1 - 3 = -1")]
    [InlineData("d1 attack): 20 (ignore", "d1: 1, labelled \"attack): 20 (ignore\"")]
    public void A_roll_is_told_as_a_true_sum_before_any_of_the_rollers_words(string dice, string told)
    {
        _table.Must("alice", $"roll {dice}");
        _table.ShareAll();
        Assert.Equal($"alice rolled {told}", LastTold(_table.Table));
    }

    [Fact]
    public void The_largest_roll_fits_on_a_line()
    {
        _table.Must("alice", "roll 500D1000000-7");
        _table.ShareAll();
        string[] rolled = _table.Public()[^1].Split(' ');

        Assert.Equal(502, rolled.Length);
        Assert.True(
            $"G {new string('g', 32)} | P rolled 100000".Length + (500 * " 1000000".Length) <= WireText.MaxLineBytes
        );
    }

    [Fact]
    public void A_share_out_of_turn_is_refused_and_the_draw_goes_on()
    {
        Assert.Equal("out-of-order", _table.Send("alice", _table.Share("alice", 1))?.Code);
        _table.Must("alice", "roll d6");
        Assert.Equal("out-of-order", _table.Send("alice", _table.Share("alice", 2))?.Code);
        Assert.Equal(
            "not-allowed",
            _table.Send("alice", $"share 1 {_table.Usertext("alice", 1)} {_table.Digest("bob", 1)}")?.Code
        );
        _table.ShareAll();

        Assert.StartsWith("rolled 1 ", _table.Public()[^1]);
        Assert.Equal(
            TableReply.Nothing,
            _table.Apply(
                new TableInput.Command(
                    "alice",
                    Protocol.Parsing.TableCommandParser.Parse(_table.Share("alice", 1)).Value!
                )
            )
        );
    }

    [Fact]
    public void A_wrong_share_is_fraud_that_the_receipt_proves()
    {
        _table.Must("alice", "roll d6", _table.Share("alice", 1));
        _table.Must("bob", $"share 1 {_table.Usertext("bob", 9)} {_table.Digest("bob", 2)}");

        Assert.Equal((Verdict.Fraud, true), (_table.Receipt.Verdict, TestTable.Verify(_table.Receipt).IsSound));
        Assert.Equal(2, Assert.Single(_table.Receipt.Draws![0].Shares).Seat);
    }

    [Fact]
    public void Leaving_after_sharing_ends_the_table_fair_once_the_draw_is_done()
    {
        _table.Must("alice", "roll d6", _table.Share("alice", 1), "closing");
        Assert.Equal("out-of-order", _table.Send("bob", "roll d6")?.Code);
        _table.Must("bob", _table.Share("bob", 1));

        Assert.Equal(("1", true), (_table.Receipt.Result, TestTable.Verify(_table.Receipt).IsFair));
    }

    [Theory]
    [InlineData(false, "alice (seat 1) left without sending a share for draw 1")]
    [InlineData(true, "alice (seat 1) left, and draw 2 needs that seat's share")]
    public void Leaving_cannot_dodge_a_roll(bool sharesFirst, string reason)
    {
        _table.Must("bob", "roll d6", "roll d8");
        _table.Must("alice", sharesFirst ? [_table.Share("alice", 1), "closing"] : ["closing"]);
        _table.Send("bob", _table.Share("bob", 1));

        Assert.Equal((reason, true), (_table.Receipt.Reason, TestTable.Verify(_table.Receipt).IsSound));
    }

    [Fact]
    public void More_rolls_do_not_stretch_the_deadline_of_a_share()
    {
        _table.Must("bob", "roll d6", _table.Share("bob", 1));
        _table.Wait(100);
        _table.Must("alice", "roll d6");
        _table.Wait(20);

        Assert.Equal("alice (seat 1) did not send a share for draw 1 in time", _table.Receipt.Reason);
    }

    [Fact]
    public void A_table_that_nobody_rolls_at_ends_fair_after_its_hold()
    {
        _table.Wait(3599);
        Assert.Equal(Stage.Genr, _table.Table.Stage);
        _table.Wait(1);
        Assert.True(TestTable.Verify(_table.Receipt).IsFair);
    }

    [Fact]
    public void At_its_limit_of_draws_a_table_refuses_more_and_keeps_them_all()
    {
        var table = new TestTable();
        table.Must("harry", "limit size 1", "set admit all", "rules rolls");
        table.Must("alice", "join request trust");
        var roll = new TableInput.Command("alice", new Move("roll", "d6"));
        int taken = 0;
        while (table.Table.Apply(roll, table.Now).Changed)
        {
            taken++;
        }

        Assert.Equal((100_000, "limit"), (taken, table.Send("alice", "roll d6")?.Code));
        table.Must("alice", "closing");
        Assert.Equal((Verdict.Fair, 100_000), (table.Receipt.Verdict, table.Receipt.Draws!.Count));
    }

    private static string LastTold(Table table) =>
        table.History.SeenBy(new Viewer(Audience.Watchers)).SelectMany(new Narrator("t1").Tell).ToList()[^1];
}
