namespace Fairdice.Bench;

/// <summary>One thing that <c>bench</c> can measure. Every class that derives from this is listed.</summary>
internal abstract class Measurement
{
    public abstract string Name { get; }

    public abstract string Summary { get; }

    /// <summary>Prints its figures, and says whether they meet their target.</summary>
    public abstract Task<bool> RunAsync(string[] arguments);

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
