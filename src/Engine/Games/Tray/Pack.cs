using System.Text;
using Fairdice.Engine.Blind;
using Fairdice.Protocol;

namespace Fairdice.Engine.Tray;

/// <summary>The cards of a deck before it is shuffled.</summary>
/// <param name="Canonical">CARDS, as the ledger has it.</param>
/// <param name="Faces">One for each card.</param>
internal sealed record Pack(string Canonical, IReadOnlyList<string> Faces)
{
    private const int FaceBytes = 32;

    private static readonly string[] Standard =
    [
        .. "SHDC".SelectMany(suit => "A 2 3 4 5 6 7 8 9 10 J Q K".Split(' ').Select(rank => $"{rank}{suit}")),
    ];

    private static readonly Refusal TooMany = Refusal.Limit($"a deck holds at most {TrayLimits.Cards} cards");

    /// <summary>Whether its holders shuffle it, so that the server sees no card.</summary>
    public bool IsBlind { get; private init; }

    public static Result<Pack> Parse(string typed)
    {
        string[] words = typed.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        if (words is not [_, .., var last] || !Names.Same(last, "blind"))
        {
            return Parse(words);
        }

        return Parse(words[..^1]) switch
        {
            { Value.Faces.Count: > BlindDeck.MostCards } => Refusal.Limit(
                $"a blind deck holds at most {BlindDeck.MostCards} cards"
            ),
            { Value: { } pack } => pack with { Canonical = $"{pack.Canonical} blind", IsBlind = true },
            var refused => refused,
        };
    }

    private static Result<Pack> Parse(string[] words)
    {
        var pack = words is [var only] && only.All(char.IsAsciiDigit) ? Numbered(only) : Listed(words);
        if (pack.Value is { Faces.Count: < 2 })
        {
            return Refusal.Syntax("a deck needs two cards or more, such as `standard`, `104` or `wolf*2 seer`");
        }

        return pack.Ok ? Wish.CheckLength("deck", pack.Value.Canonical) ?? pack : pack;
    }

    // Ranges, and not Unicode's categories, so that every client reads a deck alike whatever its version of Unicode.
    public static bool IsFace(string word) =>
        Encoding.UTF8.GetByteCount(word) is >= 1 and <= FaceBytes
        && word.All(letter =>
            char.IsAsciiLetterOrDigit(letter)
            || letter is '_' or '.' or '+' or '-'
            || letter is (>= '\u00C0' and <= '\u167F') or (>= '\u1E00' and <= '\u1FFF')
            || letter is (>= '\u2600' and <= '\u27BF') or (>= '\u3040' and <= '\uD7A3')
        );

    private static Result<Pack> Numbered(string digits) =>
        Decimals.Read(digits, 0, TrayLimits.Cards) is { } count
            ? new Pack($"{count}", [.. Enumerable.Range(1, count).Select(face => $"{face}")])
            : TooMany;

    private static Result<Pack> Listed(string[] words)
    {
        var items = new List<string>();
        var faces = new List<string>();
        foreach (string[] item in words.Select(word => word.Split('*', 2)))
        {
            if (item[0].Equals("blind", StringComparison.OrdinalIgnoreCase))
            {
                return Refusal.Syntax("no card may be called `blind`; for a blind deck, that word comes last");
            }

            if (!IsFace(item[0]) || Decimals.Read(item.ElementAtOrDefault(1) ?? "1", 1) is not { } copies)
            {
                return Refusal.Syntax(
                    $"`{WireText.Excerpt(string.Join('*', item))}` is no card: write up to {FaceBytes} bytes of "
                        + "letters, digits and _ . + -, and for three alike `wolf*3`"
                );
            }

            bool isStandard = item[0].Equals("standard", StringComparison.OrdinalIgnoreCase);
            string[] once = isStandard ? Standard : [item[0]];
            if (faces.Count + ((long)once.Length * copies) > TrayLimits.Cards)
            {
                return TooMany;
            }

            faces.AddRange(Enumerable.Repeat(once, copies).SelectMany(copy => copy));
            string name = isStandard ? "standard" : item[0];
            items.Add(copies == 1 ? name : $"{name}*{copies}");
        }

        return new Pack(string.Join(' ', items), faces);
    }
}
