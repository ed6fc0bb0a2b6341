namespace Fairdice.Engine.Story.Evaluation;

/// <summary>An available option, by its number from 1, and its weight above 0.</summary>
internal readonly record struct Weighted(int Option, double Weight);

/// <summary>A random choice's weights as whole numbers.</summary>
internal sealed class Odds
{
    // Divisible by 1 to 16, so that small whole weights keep their exact ratios.
    private const long Divisible = 720_720;

    private readonly IReadOnlyList<Weighted> _options;
    private readonly long[] _ends;

    public Odds(IReadOnlyList<Weighted> options)
    {
        _options = options;
        _ends = new long[options.Count];
        long room = Chance.Words / Math.Max(1, options.Count);
        long scale = room < Divisible ? room : room - (room % Divisible);
        double heaviest = options.Count == 0 ? 1 : options.Max(option => option.Weight);
        long sum = 0;
        for (int index = 0; index < _ends.Length; index++)
        {
            double share = options[index].Weight / heaviest * scale;
            sum += Math.Max(1, (long)Math.Round(share, MidpointRounding.AwayFromZero));
            _ends[index] = sum;
        }
    }

    /// <summary>An option's number, or 0 if there is none.</summary>
    public int Pick(Chance chance)
    {
        if (_options.Count < 2)
        {
            return _options.Count == 0 ? 0 : _options[0].Option;
        }

        int found = Array.BinarySearch(_ends, chance.Below(_ends[^1]));
        return _options[found < 0 ? ~found : found + 1].Option;
    }
}
