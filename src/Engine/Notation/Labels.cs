using System.Text.RegularExpressions;

namespace Fairdice.Engine.Notation;

/// <summary>Tells a label from notation that could not be read, which must never pass for one.</summary>
internal static partial class Labels
{
    /// <summary>The label in what follows the dice, or null if that may have been meant to change the roll.</summary>
    public static string? Read(string dice, string unread)
    {
        string folded = Typing.Fold(unread);

        // A phone ends a sentence when the space bar is tapped twice.
        if (folded is "" or ".")
        {
            return "";
        }

        if (folded.TrimStart(' ').StartsWith('#'))
        {
            return unread.TrimStart(' ')[1..].TrimStart(' ');
        }

        // Some bots start a comment with a lone `!`.
        bool mayBeComment = Typing.Fold(dice).EndsWith(" !", StringComparison.Ordinal);
        bool isWords = folded[0] == ' ' && !folded.Split(' ').Any(word => Notation().IsMatch(word));
        return isWords && !mayBeComment ? unread[1..] : null;
    }

    [GeneratedRegex(
        @"\p{N}|^[-+*/<>=!#%^,;≥≤‼]|d%|d\{|^[(\[]?(?:[dkrefwx]|[kd][hl]|r[or]|cs|df|adv|advantage|dis|disadv|disadvantage"
            + @"|keep|drop|highest|lowest|reroll|explode|exploding|plus|minus|times|twice|max|min)[)\].,!]*$"
    )]
    private static partial Regex Notation();
}
