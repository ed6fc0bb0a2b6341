using System.Runtime.InteropServices;

namespace Fairdice.Engine.Notation.Odds;

/// <summary>The chance of each value.</summary>
internal sealed class Distribution
{
    private readonly Dictionary<long, double> _chances = [];

    public IReadOnlyDictionary<long, double> Chances => _chances;

    public double Mass => _chances.Values.Sum();

    public double Mean => _chances.Sum(entry => entry.Key * entry.Value);

    public double Deviation
    {
        get
        {
            double mean = Mean;
            return Math.Sqrt(_chances.Sum(entry => Math.Pow(entry.Key - mean, 2) * entry.Value));
        }
    }

    public static Distribution Certain(long value)
    {
        var certain = new Distribution();
        certain.Add(value, 1);
        return certain;
    }

    public void Add(long value, double chance) =>
        CollectionsMarshal.GetValueRefOrAddDefault(_chances, value, out _) += chance;

    /// <summary>
    /// Adds another's values, each moved by <paramref name="shift"/>, as a case that has this chance.
    /// </summary>
    public void AddCase(Distribution other, double chance, long shift = 0)
    {
        foreach (var (value, within) in other._chances)
        {
            Add(value + shift, within * chance);
        }
    }

    public Distribution Select(Func<long, long> change)
    {
        var changed = new Distribution();
        foreach (var (value, chance) in _chances)
        {
            changed.Add(change(value), chance);
        }

        return changed;
    }

    /// <summary>Of this and an independent other.</summary>
    public Distribution Combine(Distribution other, Func<long, long, long> apply, Effort effort)
    {
        effort.Spend((long)_chances.Count * other._chances.Count);
        var combined = new Distribution();
        foreach (var (left, leftChance) in _chances)
        {
            foreach (var (right, rightChance) in other._chances)
            {
                combined.Add(apply(left, right), leftChance * rightChance);
            }

            Effort.Hold(combined._chances.Count);
        }

        return combined;
    }

    public Distribution Plus(Distribution other, Effort effort) =>
        Combine(other, (left, right) => left + right, effort);
}
