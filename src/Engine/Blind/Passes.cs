namespace Fairdice.Engine.Blind;

/// <summary>
/// A deck's points as they go round its holders twice: to be mixed, and then to be locked. Holders count from 0 here.
/// </summary>
internal sealed class Passes(string id, string deck, int size, int holders)
{
    private readonly List<List<string>> _made =
    [
        [],
    ];

    /// <summary>How many passes are complete.</summary>
    public int Count => _made.Count - 1;

    public bool AreDone => Count == 2 * holders;

    public int Passer => Count % holders;

    public string Verb => VerbOf(Count);

    /// <summary>The position of the first point that the pass under way still lacks.</summary>
    public int NextPosition => _made[^1].Count + 1;

    /// <summary>What the last complete pass gave.</summary>
    public IReadOnlyList<string> Latest => InputOf(Count);

    /// <summary>The point of each face, from face 1.</summary>
    private List<string> Cards =>
        field ??= [.. Enumerable.Range(1, size).Select(face => Curve.PointFor($"fairdice card {id} {deck} {face}"))];

    /// <summary>The points that the pass under way still lacks, as this secret gives them.</summary>
    public string[] RestBy(BlindSecret secret) => Compute(Count, secret)[(NextPosition - 1)..];

    /// <summary>Adds points to the pass under way, and says whether that completes it.</summary>
    public bool Add(IEnumerable<string> points)
    {
        _made[^1].AddRange(points);
        if (_made[^1].Count < size)
        {
            return false;
        }

        _made.Add([]);
        return true;
    }

    /// <summary>The verb of a holder's first pass that does not follow from this secret, or null.</summary>
    public string? FindFalse(int holder, BlindSecret secret)
    {
        for (int pass = holder; pass < _made.Count; pass += holders)
        {
            var given = _made[pass];
            if (given.Count > 0 && !Compute(pass, secret).Take(given.Count).SequenceEqual(given))
            {
                return VerbOf(pass);
            }
        }

        return null;
    }

    /// <summary>The face that every holder's key for a position uncovers, or null if they uncover no card.</summary>
    public int? Uncover(int position, IEnumerable<string> keys)
    {
        if (Curve.KeyFor(Curve.Invert(Curve.FactorOf(keys))) is not { } unlock)
        {
            return null;
        }

        int index = Cards.IndexOf(Curve.Multiply(unlock, Latest[position - 1]));
        return index < 0 ? null : index + 1;
    }

    private string VerbOf(int pass) => pass < holders ? "mix" : "lock";

    private List<string> InputOf(int pass) => pass == 0 ? Cards : _made[pass - 1];

    private string[] Compute(int pass, BlindSecret secret) =>
        pass < holders ? secret.Mix(InputOf(pass)) : secret.Lock(InputOf(pass));
}
