namespace Fairdice.Host.Tests.Text;

public sealed class PresenceTests
{
    [Fact]
    public Task The_lead_passes_on_and_a_leader_removes_a_player() =>
        PlayAsync(
            """
            ann> login ann
            ann> new rolls size=5 game=g
            ann> join request trust
            bob> login bob
            bob> G g | P join request trust
            bob> presence request follow
            cat> login cat
            cat> G g | P join request trust
            mal> login mal
            mal> G g | P join request
            bob> start
            bob> remove mal
            ann> closing
            bob> remove bob
            bob> remove nobody
            bob> remove MAL
            mal> join request
            cat> start
            bob> start
            """
        );

    [Fact]
    public Task A_table_starts_only_with_players_who_are_there() =>
        PlayAsync(
            """
            ann> login ann
            ann> new take5 size=2 game=g listed=no
            ann> presence request follow
            bob> login bob
            bob> G g | P join request trust
            @ drop bob
            @ wait 20
            cat> login cat
            cat> G g | P join request trust
            ann> start
            dan> login dan
            dan> G g | P join request trust
            ; Whoever comes late to an unlisted table learns only that it has begun.
            eve> G g | P presence request follow
            eve> presence please
            bob2> rejoin {key}
            """
        );

    [Fact]
    public Task A_rematch_opens_the_same_table_again_and_tells_the_others() =>
        PlayAsync(
            """
            ann> login ann
            ann> new rolls size=2 game=g deadline=45 hash=tiger
            ann> join request trust
            bob> login bob
            bob> G g | P join request trust
            ann> presence request follow
            bob> rematch
            ann> closing
            eve> G g | P rematch
            bob> rematch
            bob> join request trust
            ann> rematch
            ann> join request trust
            """
        );

    private static async Task PlayAsync(string script) => await Verify(await Scenario.RunAsync(script));
}
