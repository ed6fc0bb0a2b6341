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

    internal static readonly string[] Keys = ["turn_count", "stack_size", "win_score", "deck_size", "bull_range"];

    // Four full stacks of the highest faces must fit one protocol line.
    private const int MaxCardsTogether = 100;
    private const int MaxDeckSize = 1000;
    private const int MaxWinScore = 1000;
    private const int MaxBulls = 100;

    /// <summary>The game as it is sold.</summary>
    public static Take5Terms Standard { get; } =
        new(TurnCount: 10, StackSize: 5, WinScore: 66, DeckSize: 104, FewestBulls: 1, MostBulls: 7);

    /// <summary>How many players the deck can supply.</summary>
    internal int Seats => Math.Min(MaxPlayers, (DeckSize - Take5Line.StackNames.Length) / TurnCount);

    /// <summary>The card with this face.</summary>
    public Card CardOf(int face)
    {
        int bulls =
            face == 55 ? 7
            : face % 11 == 0 ? 5
            : face % 10 == 0 ? 3
            : face % 5 == 0 ? 2
            : 1;
        return new Card(face, Math.Clamp(bulls, FewestBulls, MostBulls));
    }

    internal static Result<Take5Terms> Read(Terms asked)
    {
        Refusal? refusal = null;
        var (fewest, most) = Range();
        var terms = new Take5Terms(
            Number("turn_count", Standard.TurnCount, MaxCardsTogether),
            Number("stack_size", Standard.StackSize, MaxCardsTogether),
            Number("win_score", Standard.WinScore, MaxWinScore),
            Number("deck_size", Standard.DeckSize, MaxDeckSize),
            fewest,
            most
        );
        return (refusal ?? terms.CheckDeck()) is { } fault ? fault : terms;

        int Number(string key, int usual, int limit)
        {
            int? number = asked[key] is { } text ? Decimals.Read(text, 1, limit) : usual;
            refusal ??= number is null ? Refusal.Syntax($"{key} is a whole number from 1 to {limit}") : null;
            return number ?? usual;
        }

        (int Fewest, int Most) Range()
        {
            if (asked["bull_range"]?.Split('-') is not { } ends)
            {
                return (Standard.FewestBulls, Standard.MostBulls);
            }

            // With no bulls at all, the game could never end.
            if (
                ends is [var lowText, var highText]
                && Decimals.Read(lowText) is { } low
                && Decimals.Read(highText, Math.Max(1, low), MaxBulls) is { } high
            )
            {
                return (low, high);
            }

            refusal = Refusal.Syntax(
                $"bull_range is LOW-HIGH, such as 1-7, where HIGH is from 1 to {MaxBulls} and not below LOW"
            );
            return default;
        }
    }

    internal Card[] CardsOf(IEnumerable<int> faces) => [.. faces.Select(CardOf)];

    internal Terms Write() =>
        Terms
            .Empty.With("turn_count", TurnCount)
            .With("stack_size", StackSize)
            .With("win_score", WinScore)
            .With("deck_size", DeckSize)
            .With("bull_range", $"{FewestBulls}-{MostBulls}");

    private Refusal? CheckDeck() =>
        Seats >= MinPlayers
            ? null
            : Refusal.Syntax(
                $"two hands of {TurnCount} and four stacks need a deck_size of {(MinPlayers * TurnCount) + Take5Line.StackNames.Length} or more, not {DeckSize}"
            );
}
