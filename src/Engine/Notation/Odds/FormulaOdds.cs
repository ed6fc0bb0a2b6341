using System.Diagnostics;
using Fairdice.Engine.Fairness;

namespace Fairdice.Engine.Notation.Odds;

/// <summary>How likely each total of a formula is.</summary>
/// <param name="Totals">The distribution.</param>
/// <param name="Samples">From how many rolls it is estimated, or 0 if it is worked out.</param>
/// <param name="WhyEstimated">Why it could not be worked out.</param>
internal sealed record FormulaOdds(Distribution Totals, int Samples = 0, string? WhyEstimated = null)
{
    private const int MostSamples = 200_000;
    private const int MostThrows = 10_000_000;

    /// <summary>How far an estimated chance may be out, 19 times in 20, at the worst.</summary>
    public double Margin => Samples == 0 ? 0 : 0.98 / Math.Sqrt(Samples);

    public static FormulaOdds Of(Formula formula)
    {
        try
        {
            return new FormulaOdds(WorkOut(formula, new Effort()));
        }
        catch (NotSupportedException tooHard)
        {
            int samples = (int)Math.Min(MostSamples, MostThrows / RollCheck.Throws(formula));
            return new FormulaOdds(Estimate(formula, samples), samples, tooHard.Message);
        }
    }

    /// <summary>Rolls it many times. The key is fixed, so that one question always gets one answer.</summary>
    public static Distribution Estimate(Formula formula, int samples)
    {
        var random = new DrawRandom("odds"u8.ToArray());
        var totals = new Distribution();
        for (int sample = 0; sample < samples; sample++)
        {
            totals.Add(Roller.Roll(formula, random).Value, 1.0 / samples);
        }

        return totals;
    }

    private static Distribution WorkOut(Formula formula, Effort effort) =>
        formula switch
        {
            Formula.Constant constant => Distribution.Certain(constant.Value),
            Formula.Negation negation => WorkOut(negation.Operand, effort).Select(value => -value),
            Formula.Operation operation => WorkOut(operation.Left, effort)
                .Combine(WorkOut(operation.Right, effort), operation.Apply, effort),
            Formula.Group group => group
                .Members.Select(member => WorkOut(member, effort))
                .Aggregate((one, other) => one.Combine(other, group.Choose, effort)),
            Formula.Noted noted => WorkOut(noted.Operand, effort),
            Formula.Pool pool => new PoolOdds(pool, effort).Total(),
            _ => throw new UnreachableException("A pick has no total."),
        };
}
