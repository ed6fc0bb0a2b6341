using Fairdice.Protocol;

namespace Fairdice.ClientLib.Session;

/// <summary>
/// The words with which this client made its latest tables, until it sits down and can check their terms.
/// </summary>
internal sealed class MadeTables
{
    // Some programs only make tables, for others to play at.
    private const int Most = 10_000;

    private readonly Lock _lock = new();
    private readonly OrderedDictionary<string, Terms> _asked = new(Names.Comparer);

    public void Add(string game, Terms asked)
    {
        lock (_lock)
        {
            _asked[game] = asked;
            if (_asked.Count > Most)
            {
                _asked.RemoveAt(0);
            }
        }
    }

    /// <summary>Null for another's table.</summary>
    public Terms? Find(string game)
    {
        lock (_lock)
        {
            return _asked.GetValueOrDefault(game);
        }
    }

    /// <summary>Only a seat ends the need. A server could refuse the first request, and cheat the second.</summary>
    public void Seated(string game)
    {
        lock (_lock)
        {
            _asked.Remove(game);
        }
    }
}
