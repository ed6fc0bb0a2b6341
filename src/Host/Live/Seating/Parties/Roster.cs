using Fairdice.Engine.Topple;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Live.Seating.Parties;

/// <summary>Who is in a party, kept from its tables' lobby lines. Not thread-safe.</summary>
internal sealed class Roster(PlayerIds ids)
{
    private readonly List<Player> _players = [];
    private readonly TeamOrder _teams = new();
    private ToppleLine.Badge? _badge;
    private byte _nextShortId;

    /// <summary>In the order in which they came.</summary>
    public IReadOnlyList<Player> Players => _players;

    public IReadOnlyList<string> Tilesets { get; private set; } = Protocol.Topple.Tilesets.Default;

    public int Tileset { get; private set; }

    /// <summary>Whether the present table has fixed its seats.</summary>
    public bool HasStarted { get; set; }

    public Player? Find(string name) => _players.Find(player => Names.Same(player.Name, name));

    /// <summary>False if the line is not about the roster.</summary>
    public bool See(ToppleLine? line, string game)
    {
        switch (line)
        {
            case ToppleLine.Badge badge:
                _badge = badge;
                return false;
            case ToppleLine.Player told:
                Seat(Find(told.Who) ?? Add(told.Who, game), told.TeamId);
                return true;
            case ToppleLine.Gone gone:
                RemoveAll(player => Names.Same(player.Name, gone.Who));
                return true;
            case ToppleLine.Presence presence:
                Find(presence.Who)?.IsAway = presence.IsAway;
                return true;
            case ToppleLine.TilesetsDefined defined:
                Tilesets = defined.All;
                Tileset = 0;
                return true;
            case ToppleLine.TilesetPicked picked:
                Tileset = Math.Min(picked.Index, Tilesets.Count - 1);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Takes a binary player in while there is no table to do it.</summary>
    public Player AddBetweenTables(string name, string shownName, int id)
    {
        int team = _teams.Take([.. _players.Select(other => other.ShownTeam)]);
        var player = Add(name, shownName, ids.Hold(id), hasBadge: true);
        player.Team = team;
        return player;
    }

    public void RemoveAll(Func<Player, bool> which)
    {
        foreach (var player in _players.Where(which).ToList())
        {
            _players.Remove(player);
            ids.Release(player.Id);
        }
    }

    private void Seat(Player player, int team)
    {
        _badge = null;
        player.IsAtTable = true;
        player.IsSpectating = team == Teams.Spectator;
        if (!player.IsSpectating)
        {
            player.Team = team;
        }
    }

    private Player Add(string name, string game)
    {
        if (_badge is not { } badge || !Names.Same(badge.Who, name))
        {
            return Add(name, name, ids.TakeFor(game, name), hasBadge: false);
        }

        // Any client can send a badge, so one that claims a neighbour's id does not get it.
        bool isTaken = _players.Exists(other => other.Id == badge.Id);
        return Add(name, badge.ShownName, isTaken ? ids.TakeFor(game, name) : ids.Hold(badge.Id), hasBadge: true);
    }

    private Player Add(string name, string shownName, int id, bool hasBadge)
    {
        for (int tried = 0; tried < byte.MaxValue && _players.Exists(other => other.ShortId == _nextShortId); tried++)
        {
            _nextShortId++;
        }

        _players.Add(new Player(name, shownName, id, _nextShortId++) { HasBadge = hasBadge });
        return _players[^1];
    }
}
