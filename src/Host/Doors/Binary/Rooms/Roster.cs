using Fairdice.Engine.Topple;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Doors.Binary.Rooms;

/// <summary>Who is in a room, kept from its tables' lobby lines. Not thread-safe.</summary>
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
                var player = Find(told.Who) ?? Add(told.Who, game);
                (player.IsAtTable, player.IsSpectating, _badge) = (true, told.TeamId == Teams.Spectator, null);
                player.Team = player.IsSpectating ? player.Team : told.TeamId;
                return true;
            case ToppleLine.Gone gone:
                RemoveAll(player => Names.Same(player.Name, gone.Who));
                return true;
            case ToppleLine.Presence presence:
                Find(presence.Who)?.IsAway = presence.IsAway;
                return true;
            case ToppleLine.TilesetsDefined defined:
                (Tilesets, Tileset) = (defined.All, 0);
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

    // Any client can send a badge, so one that claims a neighbour's id does not get it.
    private Player Add(string name, string game) =>
        _badge is { } badge && Names.Same(badge.Who, name)
            ? Add(
                name,
                badge.ShownName,
                _players.Exists(other => other.Id == badge.Id) ? ids.TakeFor(game, name) : ids.Hold(badge.Id),
                hasBadge: true
            )
            : Add(name, name, ids.TakeFor(game, name), hasBadge: false);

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
