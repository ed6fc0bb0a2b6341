using System.Text.RegularExpressions;

namespace Fairdice.Engine.Story.Language.Warnings;

/// <summary>Hints that were probably meant as weights, since <c>=></c> and <c>==></c> differ by one sign.</summary>
internal static partial class HintWarnings
{
    public static IEnumerable<(long Offset, string Text)> Of(Grammar grammar)
    {
        var drawnInPlace = grammar
            .Named.Values.SelectMany(Mentions.In)
            .OfType<Item.Reference>()
            .Where(reference => reference.Traits.HasFlag(Traits.Random))
            .Select(reference => reference.Inline)
            .ToHashSet();
        foreach (var choice in grammar.Nonterminals)
        {
            bool isRandom = choice.Traits.HasFlag(Traits.Random) || drawnInPlace.Contains(choice);
            string name = choice.Name[0] == '-' ? "this choice" : $"@{choice.Name}";
            foreach (var (index, option) in choice.Options.Index())
            {
                if (LooksLikeWeight(option, isRandom))
                {
                    yield return (
                        choice.Offset,
                        $"in option {index + 1} of {name}, what stands before `=>` is a hint, and changes no odds; "
                            + "a weight is written as in `$x ==> text` or `&not($x) ==> text`"
                    );
                }
            }
        }
    }

    private static bool LooksLikeWeight(Option option, bool isRandom)
    {
        bool hasWeight = !ReferenceEquals(option.Weight, Expr.One);
        if (hasWeight || option.Hint is not [var first, ..])
        {
            return false;
        }

        string start = (first as Item.Text)?.Content.Trim() ?? "";
        if (FunctionCall().IsMatch(start))
        {
            return true;
        }

        // A player may well be shown a number or a variable, but chance reads no hints.
        bool isNumber = start.Length > 0 && Runs.Unsigned(start) == start.Length;
        return isRandom && (isNumber || option.Hint.Any(item => item is Item.Show));
    }

    [GeneratedRegex(@"^&[A-Za-z]+\s*\(")]
    private static partial Regex FunctionCall();
}
