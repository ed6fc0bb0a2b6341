using System.Globalization;
using System.Text.RegularExpressions;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Notation;
using Fairdice.Engine.Tray;
using Fairdice.Host.Terminals.Drawing;
using Fairdice.Protocol;

namespace Fairdice.Host.Terminals.Scenes;

/// <summary>Shows a finished roll of the whole dice notation: its sums, its label, and its dice.</summary>
internal static partial class TrayRoll
{
    /// <param name="lead">Who rolled it, up to the verb.</param>
    /// <param name="dice">What was rolled.</param>
    /// <param name="totals">What the server says that came of it.</param>
    public static List<Passage> Describe(IReadOnlyList<Run> lead, DiceRoll dice, IReadOnlyList<Total> totals)
    {
        // The formulas, and which results are lists, do not depend on the key.
        var results = dice.Roll(new DrawRandom([]))
            .Zip(totals, (shape, total) => shape with { Value = total.Value, Detail = total.Detail })
            .ToList();
        string formula = WithoutNotes(dice.Formula);
        List<Passage> told = results is [var only]
            ? [new Paragraph([.. lead, $" {formula}: ", .. Sum(only)]) { Hang = "  " }]
            : [new Paragraph([.. lead, $" {formula}:"]) { Hang = "  " }, .. results.Select(Row)];

        // A note within the dice is the roller's own words, as the label is.
        string words = formula == dice.Formula ? dice.Label : dice.Canonical;
        if (words.Length > 0)
        {
            told.Add(new Quotation(null, words));
        }

        if (dice.Parts.All(part => part.Times == 1))
        {
            told.AddRange(DicePicture.Of([.. results.SelectMany(DiceIn)]));
        }

        return told;
    }

    private static string WithoutNotes(string formula) => Note().Replace(formula, "");

    private static Paragraph Row(RollResult result) => new(Sum(result)) { Lead = "  ", Hang = "    " };

    private static List<Run> Sum(RollResult result)
    {
        string total = Decimals.Write(result.Value);
        bool isSum = result.Shown.EndsWith($" = {total}", StringComparison.Ordinal);
        return isSum ? [$"{result.Detail} = ", new Run(total, Ink.Strong)] : [new Run(result.Shown, Ink.Strong)];
    }

    /// <summary>A detail has one bracket for each pool of its formula, in the same order.</summary>
    private static IEnumerable<ShownDie> DiceIn(RollResult result)
    {
        var pools = Pool()
            .Matches(WithoutNotes(result.Formula))
            .Select(pool => Decimals.Read(pool.Groups[1].Value) ?? 0);
        return pools
            .Zip(Bracket().Matches(result.Detail))
            .SelectMany(pool => pool.Second.Groups[1].Value.Split(", ").Select(story => Read(story, pool.First)))
            .OfType<ShownDie>();
    }

    /// <summary>A die lies on the face that it had after its last reroll, with any that were added to it.</summary>
    private static ShownDie? Read(string story, int sides)
    {
        if (story.Contains(':', StringComparison.Ordinal))
        {
            return null;
        }

        var faces = Face()
            .Matches(story.Split("->")[^1])
            .Select(face => long.Parse(face.Value, CultureInfo.InvariantCulture));
        return new ShownDie(faces.Sum(), sides, IsDropped: story.StartsWith('('));
    }

    [GeneratedRegex(@" ?\[[^\]]*\]")]
    private static partial Regex Note();

    [GeneratedRegex("[0-9]d([0-9]+|F|{)")]
    private static partial Regex Pool();

    [GeneratedRegex(@"\[([^\]]*)\]")]
    private static partial Regex Bracket();

    [GeneratedRegex("-?[0-9]{1,12}")]
    private static partial Regex Face();
}
