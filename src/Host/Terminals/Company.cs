using Fairdice.Host.Terminals.Drawing;
using Fairdice.Host.Terminals.Naming;
using Fairdice.Protocol;
using static Fairdice.Protocol.PresenceLine;

namespace Fairdice.Host.Terminals;

/// <summary>Follows a table's presence, and tells who has come, gone or is awaited.</summary>
/// <param name="game">The table's name.</param>
/// <param name="me">The reader's name.</param>
/// <param name="time">The reader's clock.</param>
internal sealed class Company(string game, string me, TimeProvider time)
{
    private const int MostShown = 40;

    private readonly OrderedDictionary<string, Player> _players = new(Names.Comparer);
    private readonly List<Passage> _news = [];
    private Table? _table;
    private bool _isKnown;
    private bool _knowsOfRematch;

    public IEnumerable<Player> Players => _players.Values;

    public bool IsLobby => _table?.IsLobby == true;

    public bool IsMe(string? name) => Names.Same(name, me);

    public string NameOf(Player player) => IsMe(player.Name) ? "you" : Nicknames.Show(player.Name);

    public string? NameAt(int seat) =>
        Players.FirstOrDefault(player => seat > 0 && player.Seat == seat) is { } seated ? NameOf(seated) : null;

    /// <summary>Whether the house has taken over a seat, which is told once and not at each move.</summary>
    public bool IsTakenOver(int seat) =>
        Players.Any(player => player.Seat == seat && player.State is Whereabouts.House or Whereabouts.Gone);

    public List<Passage> See(PresenceLine line)
    {
        switch (line)
        {
            case Table table:
                See(table);
                return [];
            case Player player:
                See(player);
                return [];
            case End:
                List<Passage> told = _isKnown ? [.. _news] : [.. Lobby()];
                _isKnown = true;
                _news.Clear();
                return told;
            case Rematch rematch when !IsMe(rematch.Maker) && !_knowsOfRematch:
                _knowsOfRematch = true;
                return
                [
                    Passage.Say(
                        $"{Nicknames.Show(rematch.Maker)} wants a rematch. Type `again` to sit down.",
                        Ink.Notice
                    ),
                ];
            default:
                return [];
        }
    }

    /// <summary>Who is waiting, and what the table waits for.</summary>
    public IEnumerable<Passage> Lobby()
    {
        if (_table is not { IsLobby: true } lobby || _players.Count == 0)
        {
            yield break;
        }

        string who = Wording.List(Seating().Select(NameOf));
        yield return Passage.Say($"Here: {who}. {Seats(lobby)} Friends type `join {game}`.");
        if (IsMe(lobby.Leader))
        {
            yield return Passage.Say("The game starts when the seats are full, or when you type `start`.");
        }
        else
        {
            string early = lobby.Leader is { } leader ? $", or when {Nicknames.Show(leader)} starts it" : "";
            yield return Passage.Say($"The game starts when the seats are full{early}.");
        }
    }

    public IEnumerable<Passage> Who()
    {
        foreach (var player in Seating().Take(MostShown))
        {
            string seat = player.Seat == 0 ? "-" : $"{player.Seat}";
            var name = new Run(NameOf(player), Ink.Strong);
            yield return new Paragraph([name, $": {Describe(player)}"]) { Lead = $"{seat, 3}  ", Hang = "     " };
        }

        if (_players.Count > MostShown)
        {
            yield return Passage.Say($"And {_players.Count - MostShown} more.");
        }
    }

    private static string Seats(Table lobby) => $"{lobby.Seated} of {Wording.Count(lobby.Size, "seat")} taken.";

    private IEnumerable<Player> Seating() => Players.OrderBy(player => player.Seat == 0 ? int.MaxValue : player.Seat);

    private string Left(Debt debt) => Wording.Time(debt.SecondsLeft(time.GetUtcNow()));

    private void See(Table table)
    {
        bool leadHasPassed = table is { IsLobby: true, Leader: not null } && !Names.Same(table.Leader, _table?.Leader);
        _table = table;
        if (!leadHasPassed)
        {
            return;
        }

        string news = IsMe(table.Leader)
            ? "You lead the lobby now: `start` begins the game."
            : $"{Nicknames.Show(table.Leader!)} leads the lobby now.";
        _news.Add(Passage.Say(news, Ink.Notice));
    }

    private void See(Player player)
    {
        var before = _players.GetValueOrDefault(player.Name);
        _players[player.Name] = player;
        if (player is { State: Whereabouts.Gone, Seat: 0 })
        {
            _players.Remove(player.Name);
        }

        if (!IsMe(player.Name) && !Names.IsHouseBot(player.Name) && Change(before, player) is { } news)
        {
            // A change of leader follows from this, and reads better after it.
            _news.Insert(Math.Max(0, _news.Count - 1), Passage.Say($"{NameOf(player)} {news}", Ink.Notice));
        }
    }

    private string? Change(Player? before, Player now)
    {
        if (IsLobby && now.Seat > 0 && before is not { Seat: > 0 })
        {
            return $"sits down. {Seats(_table!)}";
        }

        if (before is null || before.State == now.State)
        {
            return null;
        }

        return (before.State, now.State) switch
        {
            (_, Whereabouts.Gone) when now.Seat == 0 && IsLobby => $"has left. {Seats(_table!)}",
            (_, Whereabouts.Gone) when now.Seat == 0 => "has left.",
            (_, Whereabouts.Away) when now.Debt is { } debt =>
                $"has lost the connection, and has {Left(debt)} to return.",
            (Whereabouts.Here, Whereabouts.Away) => "has lost the connection.",
            (_, Whereabouts.House) => "is out of time. The house plays that seat until they are back.",
            (Whereabouts.Away or Whereabouts.House, Whereabouts.Here) => "is back.",
            _ => null,
        };
    }

    private string Describe(Player player)
    {
        string state = player.State switch
        {
            _ when Names.IsHouseBot(player.Name) => "a house bot",
            Whereabouts.Asking => "asking for a seat",
            Whereabouts.Away => "away",
            Whereabouts.House => "away, so the house plays",
            Whereabouts.Gone => "gone",
            _ when Names.Same(player.Name, _table?.Leader) => "here, leading the lobby",
            _ => "here",
        };
        return player.Debt switch
        {
            null => state,
            { What: Owed.Move } debt => $"{state}, to move ({Left(debt)} left)",
            var debt => $"{state}, awaited ({Left(debt)} left)",
        };
    }
}
