using Fairdice.Protocol;

namespace Fairdice.Host.Doors.Binary.Rooms;

/// <summary>This process's rooms. It never takes a room's lock, so a room may call it.</summary>
internal sealed class RoomDirectory
{
    private readonly Lock _lock = new();
    private readonly Dictionary<Room, string> _games = [];
    private readonly Dictionary<string, Room> _byGame = new(Names.Comparer);
    private readonly List<Room> _resting = [];

    public PlayerIds Ids { get; } = new();

    public List<Room> Following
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
    public List<Room> Resting
    {
        get
        {
            lock (_lock)
            {
                return [.. _resting];
            }
        }
    }

    public Room? Find(string game)
    {
        lock (_lock)
        {
            return _byGame.GetValueOrDefault(game);
        }
    }

    public void Follows(Room room, string game)
    {
        lock (_lock)
        {
            Forget(room);
            (_games[room], _byGame[game]) = (game, room);
        }
    }

    public void Rests(Room room)
    {
        lock (_lock)
        {
            Forget(room);
            _resting.Add(room);
        }
    }

    public void Forget(Room room)
    {
        lock (_lock)
        {
            if (!_games.Remove(room, out string? game))
            {
                _resting.Remove(room);
            }
            else if (Find(game) == room)
            {
                _byGame.Remove(game);
            }
        }
    }
}
