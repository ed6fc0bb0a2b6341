namespace Fairdice.Host.Tests.Topple;

public sealed class ToppleTextTests
{
    [Fact]
    public Task A_person_plays_the_house_on_a_drawn_board() =>
        Verify(
            Scenario.RunAsync(
                """
                alice> play topple width=3 height=2
                alice> move a1
                alice> move Z9
                alice> A1
                alice> board request
                alice> closing
                """
            )
        );
}
