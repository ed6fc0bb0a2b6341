using Fairdice.Engine.Fairness;

namespace Fairdice.Engine.Blind;

/// <summary>One holder's secret for one deck, and the shuffle and keys that follow from it.</summary>
internal sealed class BlindSecret(string hex)
{
    public string Hex => hex;

    public string MixingKey => Derive("k");

    public string ShuffleKey => Derive("shuffle");

    /// <summary>The key that locks a position, counting from 1.</summary>
    public string KeyFor(int position) => Derive($"r {position}");

    /// <summary>The first pass: the same key on every point, and then a shuffle.</summary>
    public string[] Mix(IReadOnlyList<string> points)
    {
        string key = MixingKey;
        int[] order = new DrawRandom(Convert.FromHexString(ShuffleKey)).Shuffled(points.Count);
        return [.. order.Select(from => Curve.Multiply(key, points[from - 1]))];
    }

    /// <summary>The second pass: that key comes off, and each position's own goes on.</summary>
    public string[] Lock(IReadOnlyList<string> points)
    {
        var unmix = Curve.Invert(Curve.FactorOf(MixingKey));
        string SwapFor(int position) => Curve.KeyFor(unmix * Curve.FactorOf(KeyFor(position)))!;
        return [.. points.Select((point, index) => Curve.Multiply(SwapFor(index + 1), point))];
    }

    private string Derive(string purpose) => Convert.ToHexString(Sha256Text.Hash($"{hex} {purpose}"));
}
