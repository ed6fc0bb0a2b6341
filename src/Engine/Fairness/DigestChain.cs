using Fairdice.Protocol;

namespace Fairdice.Engine.Fairness;

/// <summary>Follows each committed seat's digest from draw to draw, for the verifier and for clients.</summary>
internal sealed class DigestChain
{
    private readonly HashKind _hash;
    private readonly string _seed;
    private readonly Dictionary<int, string> _current;
    private readonly HashSet<string> _used;

    /// <summary>
    /// <paramref name="first"/> has every seat's first digest from seat 0, and null for a trusting seat.
    /// </summary>
    public DigestChain(HashKind hash, string seed, IReadOnlyList<string?> first)
    {
        _hash = hash;
        _seed = seed;
        Seats = [.. Enumerable.Range(0, first.Count).Where(seat => first[seat] is not null)];
        _current = Seats.ToDictionary(seat => seat, seat => first[seat]!);
        _used = new HashSet<string>(_current.Values, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The seats that share in every draw, in order.</summary>
    public IReadOnlyList<int> Seats { get; }

    public string? DigestOf(int seat) => _current.GetValueOrDefault(seat);

    public bool Opens(string usertext, string? digest) =>
        usertext.Length is >= 64 and <= 250 && Hex.IsHex(usertext) && _hash.Opens(_seed, usertext, digest);

    /// <summary>Takes one share, and says what is wrong with it. A sealed share has no usertext yet.</summary>
    public string? Advance(int draw, int seat, string? usertext, string next)
    {
        if (usertext is not null && !Opens(usertext, DigestOf(seat)))
        {
            return $"seat {seat}'s secret in draw {draw} does not match its digest";
        }

        _current[seat] = next;
        return Hex.IsHex(next, _hash.Digits) && _used.Add(next)
            ? null
            : $"seat {seat}'s next digest in draw {draw} is malformed or repeats an earlier one";
    }
}
