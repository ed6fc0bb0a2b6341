namespace Fairdice.Host.Cli.Arena;

/// <summary>A measured value with its 95% confidence interval. One sample gives no interval.</summary>
internal sealed record Estimate(double Value, double? Low, double? High)
{
    private const double Z = 1.959964;

    // Student's t at 97.5%, from one degree of freedom.
    private static readonly double[] SmallSampleT = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262];

    /// <summary>
    /// Wilson's score interval, which stays within 0 and 1, and has a width even when a bot wins every game.
    /// </summary>
    public static Estimate? OfRate(double successes, int trials)
    {
        if (trials == 0)
        {
            return null;
        }

        double centre = (successes + (Z * Z / 2)) / (trials + (Z * Z));
        double margin = Z * Math.Sqrt((successes * (trials - successes) / trials) + (Z * Z / 4)) / (trials + (Z * Z));
        return new Estimate(successes / trials, Math.Max(0, centre - margin), Math.Min(1, centre + margin));
    }

    /// <summary>Student's t interval.</summary>
    public static Estimate? OfMean(IReadOnlyList<double> samples)
    {
        if (samples.Count < 2)
        {
            return samples is [var only] ? new Estimate(only, null, null) : null;
        }

        double mean = samples.Average();
        double variance = samples.Sum(sample => (sample - mean) * (sample - mean)) / (samples.Count - 1);
        double margin = T(samples.Count - 1) * Math.Sqrt(variance / samples.Count);
        return new Estimate(mean, mean - margin, mean + margin);
    }

    // Past the table, the Cornish-Fisher series is right to three decimals.
    private static double T(int freedom) =>
        freedom <= SmallSampleT.Length
            ? SmallSampleT[freedom - 1]
            : Z + (2.3723 / freedom) + (2.8225 / Math.Pow(freedom, 2)) + (2.5558 / Math.Pow(freedom, 3));
}
