using Fairdice.Host.Live.Relay;

namespace Fairdice.Host.Tests.Rooms;

public sealed class RoomTests
{
    private readonly RoomScript _script = new();

    [Fact]
    public Task Both_dialects_share_a_room()
    {
        _script.Join("fd1");
        _script.Join("ann");
        _script.Join("bob");
        _script.Send("fd1", """{ "turn": 1.0 }""");
        _script.Send("ann", "not JSON");
        _script.Drop("bob");
        _script.Wait(4.9);
        _script.Wait(0.1);
        _script.Drop("fd1");
        return Verify(_script.ToString());
    }

    [Fact]
    public Task An_issued_id_keeps_both_its_connections_and_leaves_with_the_last()
    {
        _script.Join("ann");
        _script.Join("fd1");
        _script.Join("fd1'");
        _script.Send("ann", "1");
        _script.Send("fd1", "2");
        _script.Drop("fd1");
        _script.Drop("fd1'");
        return Verify(_script.ToString());
    }

    [Fact]
    public Task An_own_id_without_a_lastnum_replaces_the_older_connection()
    {
        _script.Join("ann");
        _script.Join("bob");
        _script.Join("bob'");
        _script.Send("bob", "ignored");
        _script.Drop("bob");
        _script.Wait(10);
        _script.Send("bob'", "1");
        return Verify(_script.ToString());
    }

    [Fact]
    public Task A_member_resumes_silently_and_twice_in_a_row()
    {
        _script.Join("ann");
        _script.Join("bob");
        _script.Send("bob", "1");
        _script.Drop("bob");
        _script.Send("ann", "2");
        _script.Wait(4);
        _script.Join("bob'", lastNum: 1);
        _script.Join("bob''", lastNum: 2);
        _script.Drop("bob'");
        _script.Wait(10);
        _script.Send("ann", "3");
        return Verify(_script.ToString());
    }

    [Fact]
    public Task A_lastnum_that_cannot_be_met_disturbs_nobody()
    {
        _script.Join("ann");
        _script.Join("bob");
        _script.Join("bob'", lastNum: 0);
        _script.Join("bob'", lastNum: 2);
        _script.Join("bob'", lastNum: -1);
        _script.Join("cat", lastNum: 1);
        _script.Send("bob", "1");
        _script.Wait(81);
        _script.Join("bob'", lastNum: 1);
        return Verify(_script.ToString());
    }

    [Fact]
    public void History_is_bounded_and_a_resume_never_skips_what_was_dropped()
    {
        var script = new RoomScript(historyBytes: 2500);
        script.Join("ann");
        for (int count = 0; count < 3; count++)
        {
            script.Send("ann", new string('1', 1000));
        }

        Assert.Equal(
            [Admission.BadLastNum, Admission.Admitted],
            [script.Join("ann'", lastNum: 0), script.Join("ann'", lastNum: 1)]
        );
    }

    [Fact]
    public void A_full_room_still_takes_back_the_ids_that_it_knows()
    {
        Assert.All(Enumerable.Range(1, 49), number => Assert.Equal(Admission.Admitted, _script.Join($"fd{number}")));
        _script.Join("ann");
        _script.Drop("ann");

        Assert.Equal(Admission.RoomIsFull, _script.Join("bob"));
        Assert.All([_script.Join("ann'", lastNum: 49), _script.Join("ann''"), _script.Join("fd1'")], admission =>
            Assert.Equal(Admission.Admitted, admission)
        );
    }

    [Fact]
    public void One_id_has_a_limit_on_its_connections()
    {
        var admissions = Enumerable
            .Range(0, 17)
            .Select(count => _script.Join("fd1" + new string('\'', count)))
            .ToList();

        Assert.Equal([.. Enumerable.Repeat(Admission.Admitted, 16), Admission.TooManyConnections], admissions);
    }

    [Fact]
    public void Time_never_goes_back()
    {
        _script.Join("ann");
        _script.Wait(-60);
        _script.Send("ann", "1");

        Assert.Contains("\"Num\":1,\"Time\":1000000,", _script.ToString());
    }
}
