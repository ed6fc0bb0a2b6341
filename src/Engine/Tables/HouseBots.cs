using Fairdice.Engine.Rules;
using Fairdice.Protocol.Parsing;

namespace Fairdice.Engine.Tables;

/// <summary>
/// The house bots at one table. Each sees only its own seat's lines, and its moves are journaled like anyone's.
/// </summary>
internal sealed class HouseBots(TableState table)
{
    private List<Player>? _players;

    public TableInput.Command? NextMove()
    {
        if (table.Settings.HouseBots == 0 || table.Stage != Stage.Genr)
        {
            return null;
        }

        _players ??= CreatePlayers();
        return _players.Select(player => player.NextMove()).FirstOrDefault(move => move is not null);
    }

    private List<Player> CreatePlayers()
    {
        if (table.Ruleset.Kind?.FindHouseBot(table.Settings.HouseBotName) is not { } create)
        {
            return [];
        }

        var seats = table.Roster.Seated.Where(member => member.IsHouseBot);
        return [.. seats.Select(member => new Player(table, member, create()))];
    }

    private sealed class Player
    {
        private readonly History _history;
        private readonly Member _member;
        private readonly Bot _bot;
        private readonly TableObserver _observer;
        private int _read;

        public Player(TableState table, Member member, Bot bot)
        {
            _history = table.History;
            _member = member;
            _bot = bot;
            _observer = new TableObserver(table.Setup.Game, table.Setup.Games.Find);
            bot.Random = table.Secrets.Whims(member.Name);
        }

        // A bot is asked once for each thing it learns, so a move that is refused cannot loop.
        public TableInput.Command? NextMove()
        {
            var news = _history.SeenBy(new Viewer(Audience.None, _member), _read);
            _read = _history.Count;
            foreach (var line in news)
            {
                _observer.See(line);
                _bot.OnEvent(line);
            }

            if (news.Count == 0 || !_observer.AwaitsMove)
            {
                return null;
            }

            var move = TableCommandParser.Parse(_bot.Choose(_observer.View!));
            return move.Ok ? new TableInput.Command(_member.Name, move.Value) : null;
        }
    }
}
