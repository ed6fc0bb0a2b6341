using Fairdice.Engine.Topple;
using Fairdice.Protocol;
using Fairdice.Protocol.Topple;

namespace Fairdice.Host.Live.Seating.Parties;

/// <summary>
/// Topple players who stay together from game to game: what a binary client calls its lobby. A table is one game, so a
/// party follows a table, rests, and follows the next, with the same ids and teams. It decides nothing about the game.
/// </summary>
internal sealed class Party(PartyDirectory directory, SeatingServices services, Func<Party, Task> restIsOver)
{
    public static readonly TimeSpan Rest = TimeSpan.FromSeconds(10);

    private readonly Lock _lock = new();
    private readonly Roster _roster = new(directory.Ids);

    // Those who have asked the table for a seat, and have not been told of one yet.
    private readonly List<IGuest> _expected = [];
    private TableFollower? _table;
    private ITimer? _restTimer;

    /// <summary>Set while the party rests.</summary>
    public Rematch? Next { get; private set; }

    /// <summary>The players who are connected here.</summary>
    public List<(Player Player, IGuest Guest)> Present
    {
        get
        {
            lock (_lock)
            {
                return [.. from player in _roster.Players where player.Guest is not null select (player, player.Guest)];
            }
        }
    }

    private int Spectators => _roster.Players.Count(player => player.IsSpectating);

    private bool HasFreeSeat => Next is { } next && _roster.Players.Count - Spectators < next.Size - next.Bots;

    /// <summary>Leaves the last table behind. The caller then lets the follower watch.</summary>
    public TableFollower Follow(string game)
    {
        lock (_lock)
        {
            Next = null;
            _table = new TableFollower(this, game, services);
            directory.Follows(this, game);
            return _table;
        }
    }

    /// <summary>Asks the table for a seat. Null if it has started, or never can.</summary>
    public SeatRequest? Join(IGuest guest, int id, bool admitsAll)
    {
        lock (_lock)
        {
            // A crash left such a player behind, and the protocol has no way back into a lobby.
            bool holdsStranded = _roster.Players.Any(player => player is { HasBadge: true, IsAway: true });
            if (_table is null || _roster.HasStarted || holdsStranded)
            {
                return null;
            }

            guest.Party = this;
            _expected.Add(guest);
            return guest.Seat.Ask(new SeatRequest(_table.Game, admitsAll, guest.Badge(id)));
        }
    }

    /// <summary>Takes a newcomer into a seat that came free after the last game.</summary>
    public bool JoinResting(IGuest guest, int id)
    {
        lock (_lock)
        {
            if (!HasFreeSeat || !guest.CanPlay(Next!.Board))
            {
                return false;
            }

            Welcome(_roster.AddBetweenTables(guest.Seat.Caller.Name, guest.ShownName, id), guest, isBack: false);
            TellRoster();
            Flush();
            return true;
        }
    }

    /// <summary>Asks the new table for the place that a player had at the last. Null if the player has left.</summary>
    public SeatRequest? CarryOver(Player player, bool admitsAll)
    {
        lock (_lock)
        {
            if (player.Guest is not { } guest || _table is null)
            {
                return null;
            }

            List<Move> moves = [guest.Badge(player.Id), new ToppleCommand.ChooseTeam(player.Team).ToMove()];
            if (player.IsSpectating)
            {
                moves.Add(ToppleCommand.Spectate.Move);
            }

            return guest.Seat.Ask(new SeatRequest(_table.Game, admitsAll, [.. moves]));
        }
    }

    public Claim? FindClaim(int id)
    {
        lock (_lock)
        {
            if (_table?.Play is null || _roster.Players.FirstOrDefault(player => player.Id == id) is not { } found)
            {
                return null;
            }

            return found.MayRejoin ? new Claim(this, _table.Game, found.Name, found.ShownName) : null;
        }
    }

    /// <summary>False if the game has ended meanwhile.</summary>
    public bool Resume(IGuest guest, string game)
    {
        lock (_lock)
        {
            if (_table is not { Play: { } play } table || table.Game != game || PlayerOf(guest) is not { } player)
            {
                return false;
            }

            Welcome(player, guest, isBack: true);
            guest.TellResumed(play.Board, play.Turn > 0 ? table.IsIn(play.Turn, player) : null);
            guest.Flush();
            return true;
        }
    }

    public bool IsPlaying(IGuest guest)
    {
        lock (_lock)
        {
            return _table?.Play is not null && PlayerOf(guest) is { IsSpectating: false };
        }
    }

    public void ToggleSpectating(IGuest guest)
    {
        lock (_lock)
        {
            if (PlayerOf(guest) is not { } player || _roster.HasStarted)
            {
                return;
            }

            if (player.IsAtTable)
            {
                guest.Seat.Submit(ToppleCommand.Spectate.Move);
                return;
            }

            bool mayWatch = Next is not null && Spectators < ToppleLobby.MaxSpectators;
            if (player.IsSpectating ? HasFreeSeat : mayWatch)
            {
                player.IsSpectating = !player.IsSpectating;
                TellRoster();
            }
            else
            {
                guest.TellUnmoved();
            }

            Flush();
        }
    }

    /// <summary>True if the guest has a seat in a running game.</summary>
    public bool Detach(IGuest guest)
    {
        lock (_lock)
        {
            bool isPlaying = IsPlaying(guest);
            _expected.Remove(guest);
            if (PlayerOf(guest) is { } player && player.Guest == guest)
            {
                player.Guest = null;
                _roster.RemoveAll(other => other == player && !player.IsAtTable);
                TellRoster();
                Flush();
            }

            if (Next is not null && Present.Count == 0)
            {
                Disband();
            }

            return isPlaying;
        }
    }

    public void See(TableFollower table, TableEvent line)
    {
        lock (_lock)
        {
            if (table != _table)
            {
                return;
            }

            table.Table.See(line);
            var topple = ToppleLine.Read(line);
            if (topple is ToppleLine.Gone gone)
            {
                _roster.Find(gone.Who)?.Guest?.EndSession();
            }

            _roster.HasStarted |= line is TableEvent.Size;
            if (_roster.See(topple, table.Game) || line is TableEvent.Size)
            {
                WelcomeExpected();
                TellRoster();
            }
            else if (line is TableEvent.Finish)
            {
                Finish(table);
            }
            else
            {
                Present.ForEach(each => each.Guest.TellLine(table, line, each.Player));
            }
        }
    }

    public void Flush() => Present.ForEach(each => each.Guest.Flush());

    public void Disband()
    {
        lock (_lock)
        {
            Present.ForEach(each => each.Guest.EndSession());
            _roster.RemoveAll(_ => true);
            _table?.Stop();
            _table = null;
            _restTimer?.Dispose();
            Next = null;
            directory.Forget(this);
        }
    }

    private void Finish(TableFollower table)
    {
        _roster.RemoveAll(player => player.Guest is null);
        if (table.Play is not { } play || Present.Count == 0)
        {
            Disband();
            return;
        }

        StartResting(table);
        foreach (var (player, guest) in Present)
        {
            player.IsAtTable = false;
            if (play.Board.Winner is null)
            {
                guest.TellCutShort();
            }
        }

        TellRoster();
    }

    private void StartResting(TableFollower last)
    {
        last.Stop();
        _table = null;
        _roster.HasStarted = false;
        var board = last.Table.Terms.Without("rules", "hash", "insecure");
        Next = new Rematch(last.Game, board, last.Table.Size, last.Table.Players.Count(Names.IsHouseBot));
        directory.Rests(this);
        _restTimer?.Dispose();
        _restTimer = services.Time.CreateTimer(
            _ => Task.Run(() => restIsOver(this)),
            null,
            Rest,
            Timeout.InfiniteTimeSpan
        );
    }

    private Player? PlayerOf(IGuest guest) => _roster.Find(guest.Seat.Caller.Name);

    private void WelcomeExpected()
    {
        foreach (var guest in _expected.ToList())
        {
            if (PlayerOf(guest) is { } player)
            {
                _expected.Remove(guest);
                Welcome(player, guest, isBack: false);
            }
        }
    }

    private void Welcome(Player player, IGuest guest, bool isBack)
    {
        guest.Party = this;
        player.Guest = guest;
        guest.Welcome(player, _roster, isBack);
    }

    private void TellRoster() => Present.ForEach(each => each.Guest.TellRoster(_roster));
}
