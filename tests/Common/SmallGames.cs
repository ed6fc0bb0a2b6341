namespace Fairdice.Testing;

/// <summary>Terms for two players under which each game is short, for tests that play them all.</summary>
internal static class SmallGames
{
    public static string TermsOf(string rules) =>
        rules switch
        {
            "take5" => "turn_count=3 win_score=4 stack_size=2",
            "topple" => "width=3 height=2",
            "story" => "grammar=split",
            _ => "",
        };
}
