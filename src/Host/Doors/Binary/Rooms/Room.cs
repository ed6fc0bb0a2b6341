using Fairdice.Engine.Topple;
using Fairdice.Host.Doors.Binary.Play;
using Fairdice.Host.Doors.Transport;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Doors.Binary.Rooms;

/// <summary>
/// What a binary client calls its lobby. A table is one game, and a room outlasts it: it follows a table, rests, and follows the next,
/// with the same ids and teams. It decides nothing about the game.
/// </summary>
internal sealed class Room(RoomDirectory directory, DoorServices services, Func<Room, Task> restIsOver)
{
    public static readonly TimeSpan Rest = TimeSpan.FromSeconds(10);

    private readonly Lock _lock = new();
    private readonly Roster _roster = new(directory.Ids);

    // Those who have asked the table for a seat, and have not been told of one yet.
    private readonly List<Guest> _expected = [];
    private TableFollower? _table;
    private ITimer? _restTimer;

    /// <summary>Set while the room rests.</summary>
    public Rematch? Next { get; private set; }

    public List<Guest> Guests => Locked(() => Connected.Select(player => player.Guest!).ToList());

    private IEnumerable<Player> Connected => _roster.Players.Where(player => player.Guest is not null);

    private bool HasFreeSeat =>
        Next is { } next && _roster.Players.Count(player => !player.IsSpectating) < next.Size - next.Bots;

    /// <summary>Leaves the last table behind. The caller then lets the follower watch.</summary>
    public TableFollower Follow(string game) =>
        Locked(() =>
        {
            (Next, _table) = (null, new TableFollower(this, game, services));
            directory.Follows(this, game);
            return _table;
        });

    /// <summary>Asks the table for a seat, unless it has started or holds a binary player whom a crash left behind and who cannot return.</summary>
    public Task<Seating>? Join(Guest guest, int id, bool admitsAll) =>
        Locked(() =>
        {
            if (
                _table is null
                || _roster.HasStarted
                || _roster.Players.Any(player => player is { HasBadge: true, IsAway: true })
            )
            {
                return null;
            }

            guest.Room = this;
            _expected.Add(guest);
            return guest.Seat.JoinAsync(_table.Game, admitsAll, [guest.Badge(id)]);
        });

    /// <summary>Takes a newcomer into a seat that came free after the last game.</summary>
    public bool JoinResting(Guest guest, int id) =>
        Locked(() =>
        {
            bool fits = HasFreeSeat && guest.CanPlay(Next!.Board);
            if (fits)
            {
                guest.Room = this;
                Welcome(_roster.AddBetweenTables(guest.Name, guest.ShownName, id), guest, isBack: false);
                TellRoster();
                Flush();
            }

            return fits;
        });

    /// <summary>Spectators go first, since the last player starts the game.</summary>
    public List<Player> InSeatingOrder() =>
        Locked(() => Connected.OrderByDescending(player => player.IsSpectating).ToList());

    /// <summary>Asks the new table for the place that a guest had at the last. Null if the guest has left.</summary>
    public (Guest Guest, Task<Seating> Seating)? CarryOver(Player player, bool admitsAll) =>
        Locked<(Guest, Task<Seating>)?>(() =>
            player.Guest is { } guest && _table is not null
                ? (
                    guest,
                    guest.Seat.JoinAsync(
                        _table.Game,
                        admitsAll,
                        [
                            guest.Badge(player.Id),
                            new ToppleCommand.ChooseTeam(player.Team).ToMove(),
                            .. player.IsSpectating ? [ToppleCommand.Spectate.Move] : Array.Empty<Move>(),
                        ]
                    )
                )
                : null
        );

    public Claim? FindClaim(int id) =>
        Locked(() =>
            _table?.Play is not null
            && _roster.Players.FirstOrDefault(player => player.Id == id)
                is { HasBadge: true, IsSpectating: false, Guest: null or { HasKey: true } } found
                ? new Claim(this, _table.Game, found.Name, found.ShownName)
                : null
        );

    /// <summary>False if the game has ended meanwhile.</summary>
    public bool Resume(Guest guest, string game) =>
        Locked(() =>
        {
            if (
                _table is not { Play: { } play } table
                || table.Game != game
                || _roster.Find(guest.Name) is not { } player
            )
            {
                return false;
            }

            guest.Room = this;
            Welcome(player, guest, isBack: true);
            guest.Presenter.Tell((loop, _) => loop.Resume(play.Board));
            if (play.Turn > 0)
            {
                guest.Presenter.Tell((loop, _) => loop.Turn(table.IsIn(play.Turn, player)));
            }

            guest.Presenter.Flush();
            return true;
        });

    public bool IsPlaying(Guest guest) =>
        Locked(() => _table?.Play is not null && _roster.Find(guest.Name) is { IsSpectating: false });

    public void ToggleSpectating(Guest guest) =>
        Locked(() =>
        {
            if (_roster.Find(guest.Name) is not { } player || _roster.HasStarted)
            {
                return;
            }

            if (player.IsAtTable)
            {
                guest.Seat.Submit(ToppleCommand.Spectate.Move);
            }
            else if (
                player.IsSpectating
                    ? HasFreeSeat
                    : Next is not null && _roster.Players.Count(other => other.IsSpectating) < ToppleLobby.MaxSpectators
            )
            {
                player.IsSpectating = !player.IsSpectating;
                TellRoster();
            }
            else
            {
                guest.Presenter.Tell((_, notices) => notices.RepeatOwnTeam());
            }

            Flush();
        });

    /// <summary>True if the guest has a seat in a running game.</summary>
    public bool Detach(Guest guest) =>
        Locked(() =>
        {
            bool isPlaying = IsPlaying(guest);
            _expected.Remove(guest);
            if (_roster.Find(guest.Name) is { } player && player.Guest == guest)
            {
                player.Guest = null;
                _roster.RemoveAll(other => other == player && !player.IsAtTable);
                TellRoster();
                Flush();
            }

            if (Next is not null && !Connected.Any())
            {
                Disband();
            }

            return isPlaying;
        });

    public void See(TableFollower from, TableEvent line) =>
        Locked(() =>
        {
            if (from != _table)
            {
                return;
            }

            from.Table.See(line);
            var topple = ToppleLine.Read(line);
            if (topple is ToppleLine.Gone gone)
            {
                _roster.Find(gone.Who)?.Guest?.EndSession();
            }

            _roster.HasStarted |= line is TableEvent.Size;
            if (_roster.See(topple, from.Game) || line is TableEvent.Size)
            {
                WelcomeExpected();
                TellRoster();
            }
            else if (line is TableEvent.Finish)
            {
                Finish(from);
            }
            else
            {
                Connected.ToList().ForEach(player => GameRelay.Tell(from, line, topple, player));
            }
        });

    public void Flush() => Guests.ForEach(guest => guest.Presenter.Flush());

    public void Disband() =>
        Locked(() =>
        {
            Guests.ForEach(guest => guest.EndSession());
            _roster.RemoveAll(_ => true);
            _table?.Stop();
            _restTimer?.Dispose();
            (_table, Next) = (null, null);
            directory.Forget(this);
        });

    private void Finish(TableFollower table)
    {
        _roster.RemoveAll(player => player.Guest is null);
        if (table.Play is not { } play || !Connected.Any())
        {
            Disband();
            return;
        }

        table.Stop();
        var board = table.Table.Terms.Without("rules", "hash", "insecure");
        (_table, _roster.HasStarted, Next) = (
            null,
            false,
            new Rematch(table.Game, board, table.Table.Size, table.Table.Players.Count(Names.IsHouseBot))
        );
        directory.Rests(this);
        _restTimer?.Dispose();
        _restTimer = services.Time.CreateTimer(
            _ => Task.Run(() => restIsOver(this)),
            null,
            Rest,
            Timeout.InfiniteTimeSpan
        );
        foreach (var player in Connected)
        {
            player.IsAtTable = false;
            if (play.Board.Winner is null)
            {
                GameRelay.CutShort(player.Guest!);
            }
        }

        TellRoster();
    }

    private void WelcomeExpected()
    {
        foreach (var guest in _expected.Where(guest => _roster.Find(guest.Name) is not null).ToList())
        {
            _expected.Remove(guest);
            Welcome(_roster.Find(guest.Name)!, guest, isBack: false);
        }
    }

    private void Welcome(Player player, Guest guest, bool isBack)
    {
        player.Guest = guest;
        guest.Presenter.Welcome(player, _roster, isBack);
    }

    private void TellRoster() => Guests.ForEach(guest => guest.Presenter.Tell((_, notices) => notices.Update(_roster)));

    private T Locked<T>(Func<T> work)
    {
        lock (_lock)
        {
            return work();
        }
    }

    private void Locked(Action work)
    {
        lock (_lock)
        {
            work();
        }
    }
}
