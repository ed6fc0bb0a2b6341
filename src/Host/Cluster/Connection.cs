using Fairdice.Host.Live.Tables;
using Fairdice.Host.Output;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;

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

            return new Listener(id, Session, cursor?.Table, cursor?.Lines ?? 0, cursor?.IsWatching ?? false);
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
            case LineMail line when Take(line) is { } output:
                caller.Client.Receive(output);
                break;
            case BacklogMail part when Take(part) is { } backlog:
                caller.Client.Receive(backlog);
                break;
        }
    }

    private TableOutput.Line? Take(LineMail mail)
    {
        var line = TableEventParser.Parse(mail.Line);
        lock (_lock)
        {
            var cursor = _games.GetValueOrDefault(mail.Game);
            if (mail.Table is not null && cursor is not null)
            {
                if (cursor.Table == mail.Table && cursor.Lines >= mail.Lines)
                {
                    return null;
                }

                cursor.Table = mail.Table;
                cursor.Lines = mail.Lines;
                cursor.IsWatching &= line is not (TableEvent.Closing or TableEvent.JoinAnswered);
            }
            else if (line is TableEvent.Refused { Refusal.Code: ErrorCodes.NoSuchGame })
            {
                Forget(mail.Game);
            }
        }

        return new TableOutput.Line(mail.Game, line);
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

        public bool AwaitsBacklog { get; set; }

        public List<TableEvent>? Parts { get; set; }
    }
}
