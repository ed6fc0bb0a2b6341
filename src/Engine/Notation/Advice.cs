using System.Text.RegularExpressions;
using Fairdice.Protocol;

namespace Fairdice.Engine.Notation;

/// <summary>Says how to write what could not be read. It never decides whether a text is refused.</summary>
internal static partial class Advice
{
    public const string Examples = "dice are written like `d20+5`, `2d20kh1`, `4d6dl1` or `3d6! # a label`";

    // The first that is found in the text is given.
    private static readonly (Regex Sign, string Advice)[] Hints =
    [
        (new(@"^\+"), "leave out the leading `+`; for advantage write `d20 adv`"),
        (new(@"[0-9][.][0-9]"), "numbers are whole; for one and a half times, write `*3/2`"),
        (new(@"!>(?!=)|!<(?!=)|![0-9]"), "say which faces explode with `!=6`, `!>=5` or `!<=2`"),
        (new(" ! ?[a-z]"), "write `d20!` to explode, or `d20 # a comment`"),
        (new(@"[<>](?!=)"), "bots disagree on whether `>` and `<` include the number: write `>=` or `<=`"),
        (
            new(@"[0-9%f!] ?r(?![a-z])|reroll"),
            "write `ro=1` to reroll ones once, or `rr=1` to reroll until they are gone"
        ),
        (
            new(@"[0-9)] ?x(?![a-z])|^x|times|twice"),
            "write `1d10*10` to multiply, `6#1d10` to repeat, or `1d10!` to explode"
        ),
        (new(@"[0-9] ?e ?[0-9]|explod"), "write `d6!` to explode on the highest face, or `d6!>=5`"),
        (
            new(@"[0-9] ?- ?[lh](?![a-z])| k ?[0-9]|keep|drop|highest|lowest"),
            "write `4d6kh3` to keep the highest three, or `4d6dl1` to drop the lowest"
        ),
        (
            new(@"(?<![a-z])(?:adv|dis|disadv)(?:antage)?(?![a-z])"),
            "write `d20 adv` or `d20 dis`; for other dice, `2d8kh1` or `2d8kl1`"
        ),
        (new(@"^[0-9]+ [0-9]*d"), "write `6#4d6` to roll 4d6 six times"),
        (
            new(@"d[0-9]+.* [0-9]*d[0-9]"),
            "write `1d6+1d8` to add dice, or `1d6; 1d8` for separate rolls; a note goes in brackets, as in `1d6[fire]`"
        ),
        (
            new(@"[<>]=|[≥≤]|[0-9] ?[tf] ?[0-9]"),
            "write `5d10cs>=8` to count dice of 8 or more, and add `f<=1` for failures; a target for the total goes in the label, as in `d20+5 # DC 15`"
        ),
        (new("shuffle|pick"), "write `shuffle:52` or `pick:6:49`, with no arithmetic"),
        (new(@"max|min"), "write `max(1d6, 1d8)` or `min(1d20, 10)`, with two or more in the parentheses"),
        (new(@"\{"), "a die's own faces are whole numbers, as in `d{1,1,2,3}`"),
        (
            new(@"d[0-9]+.* [0-9]"),
            "write `1d20+5` to add a number; a label with a number goes after `#`, as in `1d20 # DC 15`"
        ),
        (new(@"d[0-9%f].* | [0-9]*d[0-9]"), "the dice come first, and a label goes after `#`, as in `d20+5 # to hit`"),
    ];

    public static Refusal For(string tidy, string unread)
    {
        string dice = NotesAndLabel().Replace(Typing.Fold(tidy), "");
        if (HasHugeNumber(dice))
        {
            return Refusal.Limit(
                $"a number is at most {NotationLimits.Number}, and a roll has at most {NotationLimits.Dice} dice"
            );
        }

        if (Depth(dice) > NotationLimits.Depth)
        {
            return Refusal.Limit($"parentheses go at most {NotationLimits.Depth} deep");
        }

        return Refusal.Syntax($"cannot read `{WireText.Excerpt(unread.Trim(' '))}`: {HintFor(dice)}");
    }

    private static string HintFor(string dice)
    {
        if (dice.Count('(') != dice.Count(')'))
        {
            return "each `(` needs its `)`";
        }

        return Array.Find(Hints, hint => hint.Sign.IsMatch(dice)).Advice ?? Examples;
    }

    private static bool HasHugeNumber(string dice) =>
        Numbers().Matches(dice).Any(number => Decimals.Read(number.ValueSpan, 0, NotationLimits.Number) is null);

    private static int Depth(string dice)
    {
        int open = 0;
        int deepest = 0;
        foreach (char letter in dice.Where(letter => letter is '(' or ')'))
        {
            open += letter == '(' ? 1 : -1;
            deepest = Math.Max(deepest, open);
        }

        return deepest;
    }

    [GeneratedRegex(@"\[[^\[\]]*\]| # .*")]
    private static partial Regex NotesAndLabel();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Numbers();
}
