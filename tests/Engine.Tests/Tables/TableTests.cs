using Fairdice.Engine.Fairness;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Tables;

public sealed class TableTests
{
    [Fact]
    public void Fraud_says_so_when_only_the_seeds_final_space_was_dropped()
    {
        var table = new TestTable();
        table.Must("harry", "limit size 1", "set admit all", "modulo 6");
        table.Must("alice", "join request");
        string usertext = table.Usertext("alice", 1);
        table.Must(
            "alice",
            $"digest reveal {HashKind.Sha256.Digest(table.Observer("alice").Seed!.TrimEnd(), usertext)}",
            $"usertext reveal {usertext}"
        );

        Assert.Contains("without the seed's final space", table.Receipt.Reason);
        Assert.True(TestTable.Verify(table.Receipt).IsSound);
    }

    [Fact]
    public void A_usertext_is_hashed_and_repeated_exactly_as_written()
    {
        var table = new TestTable();
        table.Must("harry", "limit size 1", "set admit all", "modulo 6");
        table.Must("alice", "join request");
        string usertext = string.Concat(Enumerable.Repeat("aB", 125));
        table.Must(
            "alice",
            $"digest reveal {HashKind.Sha256.Digest(table.Observer("alice").Seed!, usertext).ToLowerInvariant()}",
            $"usertext reveal {usertext}"
        );
        table.Must("harry", "announce");

        Assert.Contains($"usertext respond 1 {usertext}", table.Seen("alice"));
    }

    [Fact]
    public void A_failed_table_gives_away_no_secret()
    {
        var table = TestTable.Started("modulo 6", ["alice", "bob"]);
        table.Must("alice", $"usertext reveal {table.Usertext("alice", 1)}");
        table.Wait(120);

        Assert.All(table.Receipt.Seats, seat => Assert.Null(seat.Usertext));
        Assert.DoesNotContain(table.Seen("bob").Concat(table.Seen("harry")).Concat(table.Public()), line =>
            line.Contains(table.Usertext("alice", 1))
        );
    }

    [Fact]
    public void A_table_seats_a_thousand_and_starts_by_itself()
    {
        var table = new TestTable();
        Assert.Equal("limit", table.Send("harry", "limit size 1001")?.Code);
        table.Must("harry", "limit host", "set admit all", "modulo 6");
        for (int player = 0; player < 1000; player++)
        {
            table.Must($"p{player}", "join request trust");
        }

        Assert.Contains("size 1000", table.Seen("harry"));
        Assert.Equal("out-of-order", table.Send("late", "join request")?.Code);
    }

    [Fact]
    public void A_bug_in_one_table_fails_that_table_with_a_receipt()
    {
        var table = TestTable.Started("rules rolls", ["alice"]);
        table.Table.Apply(new TableInput.OpenHouse("rolls", Terms.Empty, FillWithBots: false), table.Now);

        Assert.IsType<InvalidCastException>(table.Table.Fault);
        Assert.Equal(Verdict.Fail, table.Receipt.Verdict);
    }

    [Fact]
    public void Text_that_no_line_could_carry_is_refused()
    {
        var table = TestTable.Started("rules rolls", ["alice"]);
        Assert.All(["d6 a\nb", "d6 \u001b[2J", "d6 \ud800", "d6 "], text =>
            Assert.Equal("syntax", table.Apply(new TableInput.Command("alice", new Move("roll", text))).Refusal?.Code)
        );
    }

    [Fact]
    public void A_journal_that_the_table_would_not_have_written_is_refused()
    {
        var table = TestTable.Started("modulo 6", ["alice"]);
        Assert.Throws<FormatException>(() => Table.Replay([.. table.Journal, "0 from eve announce"]));
    }
}
