using System.Text.RegularExpressions;
using Fairdice.Engine.Notation;
using Fairdice.Protocol;

namespace Fairdice.Engine.Rolls;

/// <summary>
/// At this game all that follows the first word is a label, so <c>2d6 + 3</c> would roll <c>2d6</c>. Programs label
/// their rolls freely, as in <c>turn 3</c>, so this picks out only what reads as more of the roll.
/// </summary>
internal static partial class RollLabel
{
    public static bool ReadsAsDice(string label) => MoreDice().IsMatch(Typing.Fold(Typing.Tidy(label)));

    public static Refusal? Refuse(string spec, string label)
    {
        if (!ReadsAsDice(label))
        {
            return null;
        }

        string advice =
            DiceRoll.Parse($"{spec} {label}").Value is { } meant && RollSpec.Parse(meant.Formula).Ok
                ? $"write `roll {meant.Formula}`, with no spaces"
                : "a tray (`play tray`) rolls the whole notation";
        return Refusal.Syntax(
            $"`{WireText.Excerpt(label)}` would be a label here, and not part of the roll: {advice}; or put `#` before a label"
        );
    }

    [GeneratedRegex(
        """
            ^(?!\#)(?:
                [-+*/<>=≥≤,;]+ \ ? (?:[0-9(]|d[0-9%f]|[lh]$)       # arithmetic, a target, or another roll
              | ! (?:[!p]?(?:\ |$)|[<>=0-9])
              | [0-9]*[dw][0-9%] | [0-9]*df\b
              | (?:[kd][hl]|r[or]|cs|dis|disadv) (?![\p{L}-])
              | [kdrefxt] \ ? [<>=]* [0-9]
              | (?:keep|drop|reroll|plus|minus|times) \ (?:[0-9]|(?:the\ )?(?:high|low))
              | .* (?: \+\ ?(?:[0-9]|d[0-9]) | [^0-9\ ]\ -[0-9] | \b(?:adv|advantage|disadvantage)\b )
            )
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex MoreDice();
}
