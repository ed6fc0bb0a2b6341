namespace Fairdice.Protocol.Topple;

/// <summary>Topple's team numbers: 0 to 5 play, and two more stand for nobody.</summary>
public static class Teams
{
    /// <summary>How many teams can play.</summary>
    public const int Count = 6;

    /// <summary>The team of someone who only watches.</summary>
    public const int Spectator = 8;

    /// <summary>The owner of a tile that no team has hit.</summary>
    public const int Neutral = 9;

    private static readonly string[] Colours = ["red", "blue", "green", "yellow", "magenta", "cyan"];

    /// <summary>The team's colour, or <c>spectator</c> or <c>neutral</c>.</summary>
    public static string NameOf(int team) =>
        team switch
        {
            >= 0 and < Count => Colours[team],
            Spectator => "spectator",
            _ => "neutral",
        };

    internal static bool Plays(int team) => team is >= 0 and < Count;

    /// <summary>Reads a playing team's number or colour.</summary>
    internal static int? Read(string word) =>
        Array.FindIndex(Colours, colour => Names.Same(colour, word)) is >= 0 and var team
            ? team
            : Decimals.Read(word, 0, Count - 1);
}
