using Fairdice.Engine.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Tray;

public sealed class TrayMemberTests
{
    [Theory]
    [InlineData("", "need=here gather=2 deadline=30")]
    [InlineData("deadline=1 need=ALL", "need=all gather=1 deadline=1")]
    [InlineData("gather=60", "need=here gather=60 deadline=60")]
    public void The_terms_are_filled_in(string asked, string terms) =>
        Assert.Equal($"rules=tray {terms} hash=sha256", new TestTray(asked).Table.Listing!.Terms.ToString());

    [Theory]
    [InlineData("size=3")]
    [InlineData("need=some")]
    [InlineData("gather=0")]
    [InlineData("gather=9 deadline=5")]
    [InlineData("hash=tiger")]
    public void Terms_that_a_tray_cannot_keep_are_refused(string asked)
    {
        var table = new Table(new TableSetup("t", Names.House, new byte[32]), TestTable.Key);

        var reply = table.Apply(new TableInput.OpenHouse("tray", Terms.Parse(asked), false), DateTimeOffset.UnixEpoch);

        Assert.Equal(ErrorCodes.Syntax, reply.Refusal?.Code);
    }

    [Fact]
    public void A_client_that_does_not_know_trays_is_refused() =>
        Assert.Equal(ErrorCodes.Syntax, new TestTray().Send("old", "join request")?.Code);

    [Fact]
    public void A_late_friend_hears_the_tray_at_once_and_is_a_member_after_the_roll_under_way()
    {
        var tray = new TestTray("", "ann");
        tray.Must("ann", "roll d6");
        tray.Must("ben", "join request check", "roll d8");
        Assert.Contains("call 2 2026-12-21T19:00:00Z ann roll 1d6", tray.Heard("ben"));

        tray.Pledge(2, "ben");
        tray.Contribute("ann");
        tray.Contribute("ann", "ben");
        Assert.Equal(["ann: join check", "ann: roll 1d6", "ben: join check", "ben: roll 1d8"], tray.Texts);
        Assert.Empty(TestTray.Faults(tray.Certificates));
    }

    [Fact]
    public void Leaving_ends_nothing_and_leaves_nothing_behind()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ben", "closing");
        tray.Must("ann", "closing");

        Assert.Equal("closed", tray.Heard("ben")[^1]);
        Assert.Equal(["ann"], tray.Table.People);
        Assert.Equal(ErrorCodes.NotAllowed, tray.Send("ben", "roll d6")?.Code);
        tray.Must("ben", "join request person", "roll d6");
        Assert.Equal(["server"], tray.Entry(6).Contributors);
    }

    [Fact]
    public void The_maker_admits_removes_locks_and_hands_over()
    {
        var tray = new TestTray("admit=ask", "ann");
        tray.Must("ben", "join request check");
        tray.Must("eve", "join request trust");
        tray.Must("cat", "join request trust");
        Assert.Equal(["join request ben", "join request eve", "join request cat"], tray.Heard("ann"));
        Assert.Empty(tray.Recap("ben"));

        tray.Must("ann", "join respond yes ben", "join respond no eve");
        Assert.Equal(["join respond no"], tray.Heard("eve"));
        Assert.Equal(ErrorCodes.NotAllowed, tray.Send("ben", "lock")?.Code);

        tray.Must("ann", "handover ben");
        Assert.Equal("join request cat", tray.Heard("ben")[^1]);
        tray.Must("ben", "remove ANN", "lock");
        tray.Must("ann", "join request check");
        Assert.Equal(["closing", "join respond no"], tray.Heard("ann").TakeLast(2));
        Assert.Equal(["join respond no"], tray.Heard("cat"));
        Assert.Equal(["ben"], tray.Table.People);
        Assert.Empty(TestTray.Faults(tray.Certificates));
    }

    [Fact]
    public void Closing_the_tray_waits_for_its_open_rolls_and_its_receipt_holds_the_last_hash()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ben", "roll d6");
        tray.Pledge(3, "ann", "ben");
        tray.Must("ann", "close");
        Assert.Equal(ErrorCodes.OutOfOrder, tray.Send("ben", "roll d6")?.Code);

        tray.Wait(30);
        var last = TestTray.HeaderOf(tray.Certificates[^1]).ToHead();
        Assert.Equal(["server: void 3 ann ben", "ann: close"], tray.Texts.TakeLast(2));
        Assert.Equal($"5 {last.Hash}", tray.Table.Receipt!.Result);
        Assert.Equal(["finish fair", $"receipt id {tray.Table.Id}", "closing"], tray.Recap("ben").TakeLast(3));
        Assert.Empty(TestTray.Faults(tray.Certificates));
    }

    [Fact]
    public void An_idle_tray_closes_by_itself()
    {
        var tray = new TestTray("", "ann");
        tray.Wait(TrayLimits.Idle.TotalSeconds - 1);
        Assert.Equal(Stage.Rand, tray.Table.Stage);

        tray.Wait(1);
        Assert.Equal("server: close", tray.Texts.Last());
        Assert.Equal(Stage.Closed, tray.Table.Stage);
    }

    [Fact]
    public void A_full_tray_makes_room_only_by_removing_someone_who_has_long_been_away()
    {
        var tray = new TestTray("", [.. Enumerable.Range(1, TrayLimits.Members).Select(number => $"p{number}")]);
        tray.Apply(new TableInput.Presence("p7", IsAway: true));
        Assert.Equal(ErrorCodes.Limit, tray.Send("late", "join request check")?.Code);

        tray.Wait(TrayLimits.LongAway.TotalSeconds + 1);
        tray.Must("late", "join request check");
        Assert.Equal(["server: remove p7", "late: join check"], tray.Texts.TakeLast(2));
    }

    [Fact]
    public void One_member_can_keep_only_so_much_waiting()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", [.. Enumerable.Repeat("roll d6", TrayLimits.WaitingPerMember)]);

        Assert.Equal(ErrorCodes.Limit, tray.Send("ann", "roll d6")?.Code);
        Assert.Null(tray.Send("ben", "roll d6"));
    }
}
