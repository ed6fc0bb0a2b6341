using Fairdice.Engine.Tables;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tests.Tray;

public sealed class TrayRollTests
{
    [Fact]
    public void A_roll_is_signed_as_soon_as_all_who_are_here_have_pledged_and_shows_no_secret_until_all_are_in()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", "roll D20 + 4 to hit");
        tray.Pledge(3, "ben");
        Assert.Equal(["call 3 2026-12-21T19:00:00Z ann roll 1d20+4 # to hit"], tray.Heard("ben"));

        tray.Pledge(3, "ann");
        tray.Reveal(3, "ann");
        Assert.Equal(["pledged", "pledged", "pledged", "signed"], Verbs(tray.Heard("ben")));

        tray.Reveal(3, "ben");
        Assert.Equal(["revealed", "revealed", "revealed", "total"], Verbs(tray.Heard("ben")));
        Assert.Equal(["server", "ann", "ben"], tray.Entry(3).Contributors);
        Assert.Empty(TestTray.Faults(tray.Certificates));
    }

    [Fact]
    public void A_member_who_misses_the_gathering_is_not_waited_for_until_heard_from_again()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", "roll d6");
        tray.Pledge(3, "ann");
        Assert.Equal(tray.Now.AddSeconds(2), tray.Table.Deadline);
        tray.Wait(2);
        tray.Reveal(3, "ann");
        Assert.Contains("away ben", tray.Heard("ann"));

        tray.Must("ann", "roll d6");
        tray.Contribute("ann");
        tray.Pledge(3, "ben");
        Assert.Contains("here ben", tray.Heard("ann"));

        tray.Must("ann", "roll d6");
        tray.Contribute("ann", "ben");
        Assert.Equal([2, 2, 3], Enumerable.Range(3, 3).Select(number => tray.Entry(number).Contributors.Count));
    }

    [Fact]
    public void A_pledge_that_is_not_needed_goes_with_its_connection()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", "roll d6");
        tray.Pledge(3, "ben");
        tray.Apply(new TableInput.Presence("ben", IsAway: true));
        tray.Contribute("ann");

        Assert.Equal(["server", "ann"], tray.Entry(3).Contributors);
        Assert.Equal(TrayEntryState.Complete, tray.Entry(3).State);
    }

    [Fact]
    public void A_missing_reveal_holds_up_nothing_and_makes_the_roll_void_on_the_record()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", "roll d6");
        tray.Pledge(3, "ann", "ben");
        tray.Reveal(3, "ann");
        tray.Must("ann", "move e2e4");
        tray.Wait(29);
        Assert.Equal(TrayEntryState.Open, tray.Entry(3).State);

        tray.Wait(1);
        tray.Reveal(3, "ben");
        Assert.Equal(["ann: roll 1d6", "ann: move e2e4", "server: void 3 ben"], tray.Texts.Skip(2));
        Assert.Equal(["ben"], tray.Entry(3).Missing);
        Assert.DoesNotContain("revealed", Verbs(tray.Heard("ben")));
        Assert.Empty(TestTray.Faults(tray.Certificates));
    }

    [Theory]
    [InlineData("need=all", "ann", "ben")]
    [InlineData("need=here", "ben", "ann")]
    public void A_roll_that_lacks_a_needed_pledge_is_signed_and_void_at_the_deadline(
        string terms,
        string pledger,
        string missing
    )
    {
        var tray = new TestTray(terms, "ann", "ben");
        tray.Must("ann", "roll d6");
        tray.Pledge(3, pledger);
        tray.Wait(29);
        Assert.Equal(2, tray.Ledger.Count);

        tray.Wait(1);
        Assert.Equal(["ann: roll 1d6", $"server: void 3 {missing}"], tray.Texts.Skip(2));
        Assert.Empty(TestTray.Faults(tray.Certificates));
    }

    [Fact]
    public void A_roller_who_vanishes_keeps_another_waiting_no_longer_than_the_gathering()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", "roll d6");
        tray.Must("ben", "roll d8");
        Assert.Contains("accepted roll 1d8", tray.Heard("ben"));

        tray.Wait(2);
        tray.Contribute("ben");
        Assert.Equal(["ann: roll 1d6", "server: void 3 ann", "ben: roll 1d8"], tray.Texts.Skip(2));
        Assert.Equal(TrayEntryState.Complete, tray.Entry(5).State);
    }

    [Fact]
    public void A_restart_starts_the_waits_afresh_and_a_rejoin_gets_the_open_rolls()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", "roll d6");
        tray.Pledge(3, "ann", "ben");
        tray.Must("ben", "roll d8");
        tray.Wait(1);
        tray.Apply(new TableInput.Resume(AfterRestart: true));
        tray.Wait(29);

        Assert.Equal(
            "terms seed head member member maker locked open call pledged pledged pledged signed call",
            string.Join(' ', Verbs(tray.Recap("ben")))
        );
        tray.Reveal(3, "ann", "ben");
        Assert.Equal(TrayEntryState.Complete, tray.Entry(3).State);
    }

    [Fact]
    public void A_wrong_reveal_is_refused_and_repeats_change_nothing()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", "roll d6");
        Assert.Equal(ErrorCodes.OutOfOrder, tray.Send("ann", $"reveal 3 {TestTray.Usertext("ann", 3)}")?.Code);
        tray.Pledge(3, "ann", "ann", "ben", "ben");
        Assert.Equal(ErrorCodes.NotAllowed, tray.Send("ben", $"reveal 3 {TestTray.Usertext("ann", 3)}")?.Code);
        tray.Reveal(3, "ann", "ann", "ben", "ben");

        Assert.Single(Verbs(tray.Heard("ann")), "total");
    }

    [Theory]
    [InlineData("roll")]
    [InlineData("roll hidden")]
    [InlineData("roll d1!")]
    [InlineData("roll 999999999d6")]
    [InlineData("roll 2d6r1")]
    [InlineData("2d6")]
    [InlineData("once x")]
    [InlineData("once x say hello")]
    [InlineData("void 1 ann")]
    [InlineData("leave")]
    [InlineData("unhide 1")]
    [InlineData("start")]
    public void A_bad_command_gets_an_error_and_uses_no_entry(string command)
    {
        var tray = new TestTray("", "ann");

        Assert.NotNull(tray.Send("ann", command));
        Assert.Single(tray.Ledger);
        Assert.Empty(tray.Heard("ann"));
    }

    [Fact]
    public void A_hidden_roll_shows_only_its_roller_anything_until_it_is_unhidden()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", "roll hidden d20 # trap");
        tray.Contribute("ann", "ben");
        var secret = tray.Heard("ann")
            .Single(line => line.StartsWith("secret 3 ", StringComparison.Ordinal))
            .Split(' ');

        string publicText = string.Join('\n', [.. tray.Heard("ben"), .. tray.Recap("ben"), .. tray.Ledger.Values]);
        Assert.All([secret[2], secret[3], "1d20", "trap", "total"], word => Assert.DoesNotContain(word, publicText));
        Assert.Equal(TrayEntryState.Hidden, tray.Entry(3).State);
        Assert.Equal(ErrorCodes.NotAllowed, tray.Send("ben", "secret request 3")?.Code);
        Assert.Equal(ErrorCodes.NotAllowed, tray.Send("ben", "unhide 3")?.Code);

        tray.Must("ann", "unhide 3");
        Assert.Equal(["call", "signed", "secret", "total"], Verbs(tray.Heard("ben")));
        Assert.Equal("roll 1d20 # trap", tray.Entry(3).Text);
        Assert.Empty(TestTray.Faults(tray.Certificates));
    }

    [Fact]
    public void Whoever_takes_a_name_after_its_owner_has_left_gets_none_of_its_hidden_rolls()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ben", "roll hidden d20");
        tray.Contribute("ann", "ben");
        tray.Must("ben", "roll hidden d12");
        tray.Pledge(4, "ann", "ben");
        tray.Reveal(4, "ben");
        tray.Must("ben", "closing");
        tray.Heard("ben");

        tray.Must("ben", "join request trust");
        tray.Reveal(4, "ann");
        Assert.DoesNotContain(Verbs(tray.Heard("ben")), verb => verb is "hidden" or "secret" or "total");
        Assert.All(["3", "4"], k => Assert.Equal(ErrorCodes.NotFound, tray.Send("ben", $"secret request {k}")?.Code));
    }

    [Fact]
    public void A_tagged_command_makes_one_entry_however_often_it_is_sent()
    {
        var tray = new TestTray("", "ann", "ben");
        tray.Must("ann", "roll d4");
        tray.Must("ben", "once a1 roll d6", "once a1 roll 1d6");
        tray.Contribute("ann", "ben");
        tray.Contribute("ann", "ben");
        Assert.Single(tray.Heard("ben"), "once a1 4");

        tray.Must("ben", "once a1 roll D6");
        Assert.Equal(["once a1 4"], tray.Heard("ben"));
        Assert.Equal(ErrorCodes.NotAllowed, tray.Send("ben", "once a1 roll d8")?.Code);
        tray.Must("ann", "once a1 move on");
        Assert.Equal(["ann: roll 1d4", "ben: roll 1d6", "ann: move on"], tray.Texts.Skip(2));
    }

    private static List<string> Verbs(IEnumerable<string> lines) => [.. lines.Select(line => line.Split(' ')[0])];
}
