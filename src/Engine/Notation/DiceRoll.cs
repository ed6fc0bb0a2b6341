using System.Text.RegularExpressions;
using Fairdice.Engine.Fairness;
using Fairdice.Protocol;

namespace Fairdice.Engine.Notation;

/// <summary>
/// What someone asked to roll, such as <c>2d20kh1+4 # to hit</c>. It is what they typed or a refusal, never something
/// else, and once it is read, rolling it cannot fail. clients/js/notation is its twin, and spec/notation.md binds both.
/// </summary>
internal sealed partial class DiceRoll
{
    // A tray reads each roll four times on its way to the ledger, and parsing costs as much as signing does.
    private static readonly Reading?[] Recent = new Reading?[512];

    private DiceRoll(IReadOnlyList<Part> parts, string label)
    {
        Parts = parts;
        Formula = string.Join("; ", parts);
        Label = label;
    }

    public static IReadOnlyList<string> Help { get; } =
    [
        "roll d20+5 to hit     dice, arithmetic and a label; also 4dF, d%, d{1,1,2}",
        "roll 4d6kh3           keep the highest 3; also kl, dh, dl, and d20 adv, d20 dis",
        "roll 3d6!             explode; also !!, !p, !>=5. Reroll once: ro<=2; until: rr=1",
        "roll 8d10>=7          count successes; f<=1 takes failures off",
        "roll 6#4d6dl1         six times over; d20; 2d6 makes separate rolls",
        "roll pick:6:49        six different numbers from 1 to 49; also shuffle:52",
    ];

    public IReadOnlyList<Part> Parts { get; }

    /// <summary>The canonical form without its label.</summary>
    public string Formula { get; }

    /// <summary>The roller's own words, or empty.</summary>
    public string Label { get; }

    /// <summary>The one spelling that a ledger holds.</summary>
    public string Canonical => Label.Length == 0 ? Formula : $"{Formula} # {Label}";

    /// <summary>Reads what follows <c>roll</c>, as it was typed.</summary>
    public static Result<DiceRoll> Parse(string typed)
    {
        ref var slot = ref Recent[(uint)typed.GetHashCode(StringComparison.Ordinal) % Recent.Length];
        if (slot is { } known && known.Typed == typed)
        {
            return known.Roll;
        }

        var parsed = ParseAfresh(typed);
        if (parsed.Ok)
        {
            slot = new Reading(typed, parsed.Value);
        }

        return parsed;
    }

    /// <summary>Reads a roll from a ledger, or gives null unless the text is exactly canonical.</summary>
    public static DiceRoll? ReadCanonical(string text) =>
        Parse(text).Value is { } roll && roll.Canonical == text ? roll : null;

    /// <summary>Whether a line with no verb was meant as a roll, be it well written or not.</summary>
    public static bool LooksLikeDice(string line) =>
        StartsWithDice().IsMatch(Typing.Fold(Typing.WithoutCommand(Typing.Tidy(line))));

    public IReadOnlyList<RollResult> Roll(DrawRandom random) =>
        [
            .. Parts
                .SelectMany(part => Enumerable.Repeat(part.Formula, part.Times))
                .Select(formula => Roller.Roll(formula, random)),
        ];

    public override string ToString() => Canonical;

    private static Result<DiceRoll> ParseAfresh(string typed)
    {
        if (typed.Length > NotationLimits.TypedLength)
        {
            return TooLong("a roll", NotationLimits.TypedLength);
        }

        string tidy = Typing.WithoutCommand(Typing.Tidy(typed));
        if (tidy.Length == 0)
        {
            return Refusal.Syntax($"say what to roll: {Advice.Examples}");
        }

        if (TimesOrRepeat().IsMatch(tidy))
        {
            return Refusal.Syntax("write `6*4d6` to multiply, or `6#4d6` to repeat");
        }

        var (parts, unread) = NotationParser.Read(tidy);
        if (parts.Count == 0 || Labels.Read(tidy[..^unread.Length], unread) is not { } label)
        {
            return Advice.For(tidy, unread);
        }

        var roll = new DiceRoll(parts, label);
        return (roll.RefuseLength() ?? RollCheck.Refuse(parts)) is { } refusal ? refusal : roll;
    }

    private static Refusal TooLong(string what, int most) =>
        new(ErrorCodes.TooLong, $"{what} may hold at most {most} characters");

    private Refusal? RefuseLength()
    {
        if (Formula.Length > NotationLimits.FormulaLength)
        {
            return TooLong("the dice and their notes", NotationLimits.FormulaLength);
        }

        return Label.Length > NotationLimits.LabelLength ? TooLong("a label", NotationLimits.LabelLength) : null;
    }

    // The times sign multiplies, but `6× 4d6` looks just like the `6x 4d6` that repeats.
    [GeneratedRegex("^[0-9０-９]+[×✕✖] ")]
    private static partial Regex TimesOrRepeat();

    [GeneratedRegex(@"^(?:[0-9]+ ?[#x] ?)?(?:max|min|[-( ])*(?:[0-9]*[dw](?:[0-9%{]|f\b)|shuffle:|pick:)")]
    private static partial Regex StartsWithDice();

    private sealed record Reading(string Typed, DiceRoll Roll);
}
