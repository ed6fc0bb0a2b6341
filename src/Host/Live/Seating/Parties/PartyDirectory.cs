using Fairdice.Protocol;

namespace Fairdice.Host.Live.Seating.Parties;

/// <summary>This process's parties. It never takes a party's lock, so a party may call it.</summary>
internal sealed class PartyDirectory
{
    private readonly Lock _lock = new();
    private readonly Dictionary<Party, string> _games = [];
    private readonly Dictionary<string, Party> _byGame = new(Names.Comparer);
    private readonly List<Party> _resting = [];

    public PlayerIds Ids { get; } = new();

    public List<Party> Following
    {
        get
        {
            lock (_lock)
            {
                return [.. _games.Keys];
            }
        }
    }

    /// <summary>Oldest first.</summary>
    public List<Party> Resting
    {
        get
        {
            lock (_lock)
            {
                return [.. _resting];
            }
        }
    }

    public Party? Find(string game)
    {
        lock (_lock)
        {
            return _byGame.GetValueOrDefault(game);
        }
    }

    public void Follows(Party party, string game)
    {
        lock (_lock)
        {
            Forget(party);
            _games[party] = game;
            _byGame[game] = party;
        }
    }

    public void Rests(Party party)
    {
        lock (_lock)
        {
            Forget(party);
            _resting.Add(party);
        }
    }

    public void Forget(Party party)
    {
        lock (_lock)
        {
            if (!_games.Remove(party, out string? game))
            {
                _resting.Remove(party);
            }
            else if (Find(game) == party)
            {
                _byGame.Remove(game);
            }
        }
    }
}
