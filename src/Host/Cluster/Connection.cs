using Fairdice.Host.Live.Tables;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>
/// One connection on this node, and how far it has heard each game. A table that moves carries on from there,
/// and a line that both its old and its new home send is passed on once.
/// </summary>
internal sealed class Connection(ConnectionId id, Caller caller, Connections all)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<string, Cursor> _games = new(Names.Comparer);

    public ConnectionId Id => id;

    public Caller Caller => caller;

    public SessionData? Session { get; set; }

    public long Tickets { get; set; }

    public int Watching
    {
        get
        {
            lock (_lock)
            {
                return _games.Values.Count(cursor => cursor.IsWatching);
            }
        }
    }

    /// <summary>Where the connection stands at a game, for a call to its grain.</summary>
    /// <param name="game">The game.</param>
    /// <param name="listens">Whether the call may make it a listener.</param>
    /// <param name="awaitsBacklog">Whether it must hear nothing before the backlog that the call asks for.</param>
    public Listener AsListener(string game, bool listens = false, bool awaitsBacklog = false)
    {
        lock (_lock)
        {
            if (!_games.TryGetValue(game, out var cursor) && (listens || awaitsBacklog))
            {
                cursor = new Cursor { AwaitsBacklog = awaitsBacklog };
                _games[game] = cursor;
                all.StartListening(game, this);
            }

            cursor ??= new Cursor();
            bool followsPresence = cursor.Table is not null && cursor.FollowedTable == cursor.Table;
            return new Listener(
                id,
                caller.Address,
                Session,
                cursor.Table,
                cursor.Lines,
                cursor.IsWatching,
                followsPresence
            );
        }
    }

    /// <summary>The node that took the connection's last command for a game.</summary>
    public SiloAddress? HomeOf(string game)
    {
        lock (_lock)
        {
            return _games.GetValueOrDefault(game)?.Home;
        }
    }

    public void NoteHome(string game, SiloAddress? home)
    {
        lock (_lock)
        {
            _games.GetValueOrDefault(game)?.Home = home;
        }
    }

    /// <summary>The connection has asked who comes and goes. No journal holds that, so a move would lose it.</summary>
    public void NoteFollowing(string game)
    {
        lock (_lock)
        {
            var cursor = _games.GetValueOrDefault(game);
            cursor?.FollowedTable = cursor.Table;
        }
    }

    public Listener? AsListenerIfSettled(string game)
    {
        lock (_lock)
        {
            return _games.GetValueOrDefault(game) is { AwaitsBacklog: false } ? AsListener(game) : null;
        }
    }

    /// <summary>Forgets a game that the connection asked about, if it has heard nothing of it.</summary>
    public void ForgetIfUnheard(string game)
    {
        lock (_lock)
        {
            if (_games.GetValueOrDefault(game) is { Table: null })
            {
                Forget(game);
            }
        }
    }

    /// <summary>Forgets every game, and gives their names.</summary>
    public List<string> ForgetAll()
    {
        lock (_lock)
        {
            var games = _games.Keys.ToList();
            games.ForEach(Forget);
            return games;
        }
    }

    public void Deliver(Mail mail)
    {
        switch (mail)
        {
            case ReplacedMail:
                caller.IsGone = true;
                caller.Client.Close(CloseReason.Replaced);
                break;
            case LineMail line:
                PassOn(Read(line));
                break;
            case LocalLineMail local:
                PassOn(local.Line);
                break;
            case BacklogMail part when Take(part) is { } backlog:
                caller.Client.Receive(backlog);
                break;
        }
    }

    private static TableOutput.Line Read(LineMail mail) =>
        new(mail.Game, TableEventParser.Parse(mail.Line))
        {
            Reach = mail.Table is { } table ? (table, mail.Lines) : null,
        };

    private void PassOn(TableOutput.Line line)
    {
        if (Advance(line))
        {
            caller.Client.Receive(line);
        }
    }

    /// <summary>False if the line has been heard already.</summary>
    private bool Advance(TableOutput.Line line)
    {
        lock (_lock)
        {
            if (line.Reach is var (table, lines) && _games.GetValueOrDefault(line.Game) is { } cursor)
            {
                if (cursor.Table == table && cursor.Lines >= lines)
                {
                    return false;
                }

                cursor.Table = table;
                cursor.Lines = lines;
                cursor.IsWatching &= line.Event is not (TableEvent.Closing or TableEvent.JoinAnswered);
            }
            else if (line.Event is TableEvent.Refused { Refusal.Code: ErrorCodes.NoSuchGame })
            {
                Forget(line.Game);
            }

            return true;
        }
    }

    private TableOutput.Backlog? Take(BacklogMail mail)
    {
        lock (_lock)
        {
            var cursor = _games.GetValueOrDefault(mail.Game) ?? new Cursor();
            var events = mail.IsFirst ? [] : cursor.Parts ?? [];
            events.AddRange(mail.Events.Select(line => TableEventParser.Parse(line)));
            cursor.Parts = mail.IsLast ? null : events;
            if (!mail.IsLast)
            {
                return null;
            }

            if (mail.Table is not null)
            {
                cursor.Table = mail.Table;
                cursor.Lines = mail.Lines;
                cursor.AwaitsBacklog = false;
                cursor.IsWatching = mail.Kind == BacklogKind.Watch && events is not [.., TableEvent.Closing];
            }

            return new TableOutput.Backlog(mail.Game, mail.Kind, events);
        }
    }

    private void Forget(string game)
    {
        _games.Remove(game);
        all.StopListening(game, this);
    }

    private sealed class Cursor
    {
        public long? Table { get; set; }

        public int Lines { get; set; }

        public bool IsWatching { get; set; }

        public long? FollowedTable { get; set; }

        public SiloAddress? Home { get; set; }

        public bool AwaitsBacklog { get; set; }

        public List<TableEvent>? Parts { get; set; }
    }
}
