using Fairdice.Engine.Notation;
using Fairdice.Engine.Notation.Odds;
using Fairdice.Host.Operations;
using static System.FormattableString;

namespace Fairdice.Host.Cli;

/// <summary>Writes a roll's odds as a table with bars, or as CSV.</summary>
internal static class OddsText
{
    private const int MostRows = 50;
    private const int BarWidth = 40;

    // At each end of a long table, the totals that together are this rare share one row.
    private const double Tail = 0.0001;

    public static IEnumerable<string> Tables(IEnumerable<Formula> formulas) =>
        formulas.SelectMany(formula => Table(formula).Prepend("")).Skip(1);

    public static List<string> Csv(IEnumerable<Formula> formulas) =>
        ["dice,total,chance,samples", .. formulas.SelectMany(CsvRows)];

    private static IEnumerable<string> CsvRows(Formula formula)
    {
        if (formula is Formula.Pick)
        {
            throw new PlainException($"{formula} has no total; leave out --csv.", CommandLine.UsageExitCode);
        }

        var odds = FormulaOdds.Of(formula);
        string quoted = $"{formula}".Replace("\"", "\"\"", StringComparison.Ordinal);
        return Rows(odds).Select(row => Invariant($"\"{quoted}\",{row.First},{row.Chance:G12},{odds.Samples}"));
    }

    private static IEnumerable<string> Table(Formula formula)
    {
        if (formula is Formula.Pick pick)
        {
            yield return $"{pick}: every order is equally likely.";
            yield return $"Each number comes first with a chance of {Percent(1.0 / pick.Size)}, and is drawn with {Percent((double)pick.Count / pick.Size)}.";
            yield break;
        }

        var odds = FormulaOdds.Of(formula);
        string about = odds.Samples > 0 ? "about " : "";
        yield return Invariant(
            $"{formula}: mean {about}{Round(odds.Totals.Mean)}, standard deviation {about}{Round(odds.Totals.Deviation)}"
        );
        foreach (string line in Method(formula, odds).Concat(Chart(Shorten(Rows(odds), IsOpenEnded(formula, odds)))))
        {
            yield return line;
        }
    }

    private static bool IsOpenEnded(Formula formula, FormulaOdds odds) => odds.Samples > 0 || Explodes(formula);

    private static bool Explodes(Formula formula) =>
        formula.Terms().OfType<Formula.Pool>().Any(pool => pool.At(Stage.Explode) is not null);

    private static string[] Method(Formula formula, FormulaOdds odds)
    {
        if (odds.Samples == 0)
        {
            return [Explodes(formula) ? "Exact, but for runs of explosions rarer than 1 in 10^15." : "Exact."];
        }

        return
        [
            Invariant($"Estimated from {odds.Samples:N0} rolls, because {odds.WhyEstimated}."),
            Invariant($"Each chance may be out by {100 * odds.Margin:F2} points, and rare totals may be missing."),
        ];
    }

    private static List<Row> Rows(FormulaOdds odds) =>
        [
            .. odds
                .Totals.Chances.OrderBy(entry => entry.Key)
                .Select(entry => new Row(entry.Key, entry.Key, entry.Value)),
        ];

    /// <summary>Folds the rare ends of a long table, and then groups its totals into even ranges.</summary>
    private static List<Row> Shorten(List<Row> rows, bool isOpenEnded)
    {
        if (rows.Count <= MostRows)
        {
            return rows;
        }

        int low = RareCount(rows);
        int high = RareCount(Enumerable.Reverse(rows));
        var middle = rows[low..^high];
        long span = middle[^1].Last - middle[0].First + 1;
        long width = middle.Count <= MostRows ? 1 : (span + MostRows - 1) / MostRows;
        return
        [
            .. Merge(rows[..low]).Select(row => isOpenEnded ? row with { Name = Invariant($"<={row.Last}") } : row),
            .. middle.GroupBy(row => (row.First - middle[0].First) / width).SelectMany(range => Merge([.. range])),
            .. Merge(rows[^high..]).Select(row => isOpenEnded ? row with { Name = Invariant($">={row.First}") } : row),
        ];
    }

    private static int RareCount(IEnumerable<Row> fromAnEnd)
    {
        double together = 0;
        int count = 0;
        foreach (var row in fromAnEnd)
        {
            together += row.Chance;
            if (together > Tail)
            {
                break;
            }

            count++;
        }

        return count;
    }

    private static Row[] Merge(List<Row> rows) =>
        rows.Count == 0 ? [] : [new Row(rows[0].First, rows[^1].Last, rows.Sum(row => row.Chance))];

    private static IEnumerable<string> Chart(List<Row> rows)
    {
        int width = Math.Max("Total".Length, rows.Max(row => row.Name.Length));
        double tallest = rows.Max(row => row.Chance);
        yield return "";
        yield return $"{"Total".PadLeft(width)} {"Chance", 8} {"At least", 9}";
        foreach (var (index, row) in rows.Index())
        {
            double atLeast = rows.Skip(index).Sum(later => later.Chance);
            string bar = new('#', (int)Math.Round(BarWidth * row.Chance / tallest));
            yield return $"{row.Name.PadLeft(width)} {Percent(row.Chance), 8} {Percent(atLeast, index == 0), 9}  {bar}".TrimEnd();
        }
    }

    // Rounding must not make the rare look impossible, or the likely certain.
    private static string Percent(double chance, bool mayBeCertain = true) =>
        chance switch
        {
            < 0.00005 => "<0.01%",
            >= 0.99995 when !mayBeCertain => ">99.99%",
            _ => Invariant($"{100 * chance:F2}%"),
        };

    // Adding zero turns a negative zero into zero.
    private static double Round(double value) => Math.Round(value, 2) + 0.0;

    private sealed record Row(long First, long Last, double Chance)
    {
        public string Name { get; init; } = First == Last ? Invariant($"{First}") : Invariant($"{First}..{Last}");
    }
}
