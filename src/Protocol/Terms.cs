using System.Collections;

namespace Fairdice.Protocol;

/// <summary>Ordered <c>key=value</c> words, such as those that fix a game.</summary>
public sealed class Terms : IEnumerable<KeyValuePair<string, string>>, IEquatable<Terms>
{
    private readonly KeyValuePair<string, string>[] _pairs;

    private Terms(KeyValuePair<string, string>[] pairs) => _pairs = pairs;

    /// <summary>No words at all.</summary>
    public static Terms Empty { get; } = new([]);

    /// <summary>The value of a key, or null.</summary>
    public string? this[string key] => Array.Find(_pairs, pair => pair.Key == key).Value;

    /// <summary>Reads words such as <c>width=3 height=4</c>. Keys ignore case.</summary>
    /// <exception cref="FormatException">A word is not <c>key=value</c>, or a key repeats.</exception>
    public static Terms Parse(string text) =>
        Read(text) ?? throw new FormatException($"Expected key=value words with no key twice, but got '{text}'.");

    internal static Terms? Read(string text)
    {
        var pairs = new OrderedDictionary<string, string>();
        foreach (string word in WireText.Clean(text).Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (word.Split('=', 2) is not [var key, { Length: > 0 } value] || !Names.IsValid(key))
            {
                return null;
            }

            if (!pairs.TryAdd(key.ToLowerInvariant(), value))
            {
                return null;
            }
        }

        return new Terms([.. pairs]);
    }

    /// <summary>These terms with one key set: in its old place, or else last.</summary>
    internal Terms With(string key, string value) =>
        this[key] is null
            ? new([.. _pairs, new(key, value)])
            : new([.. _pairs.Select(pair => pair.Key == key ? new(key, value) : pair)]);

    internal Terms With(string key, int value) => With(key, Decimals.Write(value));

    internal Terms With(Terms more) => more.Aggregate(this, (terms, pair) => terms.With(pair.Key, pair.Value));

    internal Terms Without(params string[] keys) => new([.. _pairs.Where(pair => !keys.Contains(pair.Key))]);

    /// <inheritdoc/>
    public IEnumerator<KeyValuePair<string, string>> GetEnumerator() => _pairs.AsEnumerable().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public bool Equals(Terms? other) => other is not null && ToString() == other.ToString();

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Terms);

    /// <inheritdoc/>
    public override int GetHashCode() => ToString().GetHashCode(StringComparison.Ordinal);

    /// <summary>The words as the wire has them.</summary>
    public override string ToString() => string.Join(' ', _pairs.Select(pair => $"{pair.Key}={pair.Value}"));
}
