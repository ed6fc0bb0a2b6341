using Fairdice.Engine.Blind;
using Fairdice.Protocol;
using Fairdice.Protocol.Take5;

namespace Fairdice.Engine.Take5;

/// <summary>The numbers that fix a game of Take 5.</summary>
/// <param name="TurnCount">Cards in a hand, and so turns in a round.</param>
/// <param name="StackSize">Cards in a full stack.</param>
/// <param name="WinScore">The score that ends the game.</param>
/// <param name="DeckSize">The highest face.</param>
/// <param name="FewestBulls">No card has fewer.</param>
/// <param name="MostBulls">No card has more.</param>
public sealed record Take5Terms(
    int TurnCount,
    int StackSize,
    int WinScore,
    int DeckSize,
    int FewestBulls,
    int MostBulls
)
{
    internal const int MinPlayers = 2;
    internal const int MaxPlayers = 10;

    internal static readonly string[] Keys =
    [
        "turn_count",
        "stack_size",
        "win_score",
        "deck_size",
        "bull_range",
        "deal",
    ];

    // Four full stacks of the highest faces must fit one protocol line.
    private const int MaxCardsTogether = 100;
    private const int MaxDeckSize = 1000;
    private const int MaxWinScore = 1000;
    private const int MaxBulls = 100;

    /// <summary>The game as it is sold.</summary>
    public static Take5Terms Standard { get; } =
        new(TurnCount: 10, StackSize: 5, WinScore: 66, DeckSize: 104, FewestBulls: 1, MostBulls: 7);

    /// <summary>Whether the players deal among themselves, so that the server sees no card.</summary>
    internal bool IsBlind { get; private init; }

    /// <summary>How many players the deck can supply.</summary>
    internal int Seats => Math.Min(MaxPlayers, (DeckSize - Take5Line.StackNames.Length) / TurnCount);

    /// <summary>The card with this face.</summary>
    public Card CardOf(int face) => new(face, Math.Clamp(PrintedBulls(face), FewestBulls, MostBulls));

    internal static bool AreBlind(Terms terms) => terms["rules"] == Take5Game.Rules && terms["deal"] == "blind";

    internal static Result<Take5Terms> Read(Terms asked)
    {
        var bulls = ReadBullRange(asked["bull_range"]);
        var turnCount = ReadNumber(asked, "turn_count", Standard.TurnCount, MaxCardsTogether);
        var stackSize = ReadNumber(asked, "stack_size", Standard.StackSize, MaxCardsTogether);
        var winScore = ReadNumber(asked, "win_score", Standard.WinScore, MaxWinScore);
        var deckSize = ReadNumber(asked, "deck_size", Standard.DeckSize, MaxDeckSize);
        var refusal = bulls.Refusal ?? turnCount.Refusal ?? stackSize.Refusal ?? winScore.Refusal ?? deckSize.Refusal;
        if (refusal is not null)
        {
            return refusal;
        }

        var (fewest, most) = bulls.Value;
        var terms = new Take5Terms(turnCount.Value, stackSize.Value, winScore.Value, deckSize.Value, fewest, most);
        return terms.Seats >= MinPlayers ? terms.DealtBy(asked["deal"]) : terms.DeckTooSmall();
    }

    internal Card[] CardsOf(IEnumerable<int> faces) => [.. faces.Select(CardOf)];

    internal Terms Write()
    {
        var numbers = Terms
            .Empty.With("turn_count", TurnCount)
            .With("stack_size", StackSize)
            .With("win_score", WinScore)
            .With("deck_size", DeckSize)
            .With("bull_range", $"{FewestBulls}-{MostBulls}");

        // Released clients know no `deal`, so only a blind table has the word.
        return IsBlind ? numbers.With("deal", "blind") : numbers;
    }

    private static int PrintedBulls(int face) =>
        face switch
        {
            55 => 7,
            _ when face % 11 == 0 => 5,
            _ when face % 10 == 0 => 3,
            _ when face % 5 == 0 => 2,
            _ => 1,
        };

    private static Result<int> ReadNumber(Terms asked, string key, int usual, int limit)
    {
        if (asked[key] is not { } text)
        {
            return usual;
        }

        return Decimals.Read(text, 1, limit) is { } number
            ? number
            : Refusal.Syntax($"{key} is a whole number from 1 to {limit}");
    }

    private static Result<(int Fewest, int Most)> ReadBullRange(string? text)
    {
        if (text is null)
        {
            return (Standard.FewestBulls, Standard.MostBulls);
        }

        if (text.Split('-') is not [var lowText, var highText] || Decimals.Read(lowText) is not { } low)
        {
            return BadBullRange();
        }

        // With no bulls at all, the game could never end.
        int leastHigh = Math.Max(1, low);
        return Decimals.Read(highText, leastHigh, MaxBulls) is { } high ? (low, high) : BadBullRange();
    }

    private static Refusal BadBullRange() =>
        Refusal.Syntax($"bull_range is LOW-HIGH, such as 1-7, where HIGH is from 1 to {MaxBulls} and not below LOW");

    private Result<Take5Terms> DealtBy(string? deal) =>
        deal?.ToLowerInvariant() switch
        {
            null or "server" => this,
            "blind" when DeckSize <= BlindDeck.MostCards => this with { IsBlind = true },
            "blind" => Refusal.Limit($"a blind deck has at most {BlindDeck.MostCards} cards, not {DeckSize}"),
            _ => Refusal.Syntax("deal is `server`, or `blind` for cards that the server cannot see"),
        };

    private Refusal DeckTooSmall()
    {
        int needed = (MinPlayers * TurnCount) + Take5Line.StackNames.Length;
        return Refusal.Syntax(
            $"two hands of {TurnCount} and four stacks need a deck_size of {needed} or more, not {DeckSize}"
        );
    }
}
