using Fairdice.Engine.Story.Language;
using Fairdice.Host.Doors.Transport;
using Fairdice.Protocol;
using Fairdice.Protocol.Bayeux;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>
/// One story table as Bayeux shows it: its Bayeux players' seats, and what its subscribers have been told. It takes one
/// call at a time.
/// </summary>
internal sealed class StoryTable(TableWatcher watcher, Grammar grammar, Broker broker, DoorServices services)
{
    private const int MaxKeyLength = 4096;
    private const int MaxIdLength = 64;

    private readonly StoryMessages _messages = new(watcher.Game, grammar);
    private readonly List<StorySeat> _seats = [];
    private StorySnapshot? _story;
    private Publication? _played;
    private (int Role, string Id) _quitter = (0, Names.Server);

    // What a table did before it was first looked at is no news.
    private bool _hasAnnouncedStart = watcher.Players is not null;
    private bool _hasAnnouncedEnd = watcher.IsOver;

    public string Md5 => grammar.Source.Md5;

    public bool HasPlayers => _seats.Exists(seat => !seat.IsAway);

    /// <summary>
    /// Orders its latest subscriber among those of all tables, so that it is not let go just as one arrives.
    /// </summary>
    public long LastGreeting { get; set; }

    private bool IsSolo => watcher.Terms["solo"] == "yes";

    public async Task<Ruling> RefereeAsync(
        StoryAddress address,
        StoryPublication published,
        BayeuxClient? client,
        string? rejoinKey
    )
    {
        var seat = SeatOf(client);
        switch (address.Kind, address.Rest)
        {
            case ("game", ["request", ..]) or ("grammar", _) when !published.HasGrammar:
                broker.Publish(_messages.GrammarResponse());
                return new(null);
            case ("quit", _):
            case (_, _) when published.IsQuit:
                return new(watcher.IsOver ? null : await QuitAsync(seat));
            case ("game", ["join", .., _]) or ("join", [.., _]) when client is not null:
                return seat is null
                    ? await JoinAsync(client, address.Rest[^1], published.Keys, rejoinKey)
                    : await AcknowledgeAsync(seat);
            case ("game", ["play", ..]) when seat is not null:
                return new(
                    published.Tree is null
                        ? Refusal.Syntax("a Message in play needs a tree")
                        : await TreeMerge.MergeAsync(published.Tree, seat, IsSolo, RefreshAsync)
                );
            case ("game", ["play", ..]):
                return new(
                    watcher.IsOver
                        ? Refusal.OutOfOrder("the story is over")
                        : Refusal.NotAllowed("you have no seat at this table")
                );
            default:
                return new(
                    Refusal.NotAllowed(
                        "the server referees this table; a client that has shaken hands may join it "
                            + "or ask for its grammar and then play or quit"
                    )
                );
        }
    }

    /// <summary>Tells the subscribers whatever has changed, and gives the story as it stands.</summary>
    public async Task<StorySnapshot?> RefreshAsync()
    {
        // Read first, so that the last tree goes out before the Quit.
        bool isOver = watcher.IsOver;
        if (await watcher.AskForTreeAsync() is { } story && !story.LooksLike(_story))
        {
            await TellStoryAsync(story);
        }

        if (isOver && !_hasAnnouncedEnd)
        {
            _hasAnnouncedEnd = true;
            broker.Publish(Quit());
        }

        return _story;
    }

    /// <summary>
    /// Gives a new subscriber the latest of each kind of message. A joiner subscribes only after it has asked, and
    /// would miss its answer.
    /// </summary>
    public async Task GreetAsync(BayeuxClient client, string kind)
    {
        await RefreshAsync();
        var latest = kind switch
        {
            "join" => await JoinedAsync(),
            "game" => _played,
            "quit" when watcher.IsOver => Quit(),
            _ => null,
        };
        if (latest is not null)
        {
            broker.Publish(latest, client);
        }
    }

    public Task AnnounceAsync(TableListing listing, BayeuxClient? only)
    {
        if (watcher.Players is null && !watcher.IsOver)
        {
            broker.Publish(Lobby(listing), only);
        }

        return Task.CompletedTask;
    }

    /// <summary>
    /// A client that says goodbye has quit. One that falls silent in play keeps its seat until the table's deadline.
    /// </summary>
    public async Task DropAsync(BayeuxClient client, bool saidGoodbye)
    {
        if (SeatOf(client) is not { } seat)
        {
            return;
        }

        bool isInLobby = watcher.Players is null;
        if (!watcher.IsOver && (saidGoodbye || isInLobby))
        {
            await QuitAsync(seat);
        }

        await seat.LeaveAsync();
    }

    public async Task CloseAsync()
    {
        foreach (var seat in _seats)
        {
            await seat.LeaveAsync();
        }
    }

    /// <summary>The joiner's own entry is the one that its id is the end of, or else the last that is new.</summary>
    private static string FindOwnKey(string id, List<string> keys, List<StorySeat> rivals) =>
        keys.FindLast(key => key.EndsWith(id, StringComparison.Ordinal))
        ?? keys.FindLast(key => !StoryPlayer.IsPlaceholder(key) && !rivals.Exists(rival => rival.Player.Key == key))
        ?? id;

    private StorySeat? SeatOf(BayeuxClient? client) => _seats.Find(seat => seat.Client == client && !seat.IsAway);

    private async Task TellStoryAsync(StorySnapshot story)
    {
        bool isNews = _story is not null || !_hasAnnouncedStart;
        string? path = story.Latest is { } latest ? await watcher.AskForPathAsync(latest.Node) : null;
        _story = story;
        _played = _messages.Played(PlayersOf(0), story, story.Latest?.Seat ?? 1, path ?? $"@{grammar.Start.Name}");
        if (!_hasAnnouncedStart)
        {
            _hasAnnouncedStart = true;
            broker.Publish(_messages.Joined(PlayersOf(0), story));
        }

        if (isNews)
        {
            broker.Publish(_played);
        }
    }

    private async Task<Ruling> JoinAsync(BayeuxClient client, string id, List<string> keys, string? rejoinKey)
    {
        var rivals = _seats.FindAll(seat => seat.Number > 0 && !IsJoinersOwn(seat));
        string key = FindOwnKey(id, keys, rivals);
        if (key.Length > MaxKeyLength || id.Length > MaxIdLength)
        {
            return new(
                new Refusal(ErrorCodes.TooLong, $"a key may hold {MaxKeyLength} characters and its id {MaxIdLength}")
            );
        }

        if (StoryPlayer.IsPlaceholder(key) || rivals.Exists(rival => rival.Player.Key == key || rival.Player.Id == id))
        {
            return new(new Refusal(ErrorCodes.NameTaken, "another player has that key or id"));
        }

        var seat = new StorySeat(services, watcher.Game, client, key, id);
        if (await seat.TakeAsync(rejoinKey) is { } refusal)
        {
            await seat.LeaveAsync();
            return new(refusal);
        }

        foreach (var older in _seats.Except(rivals).ToList())
        {
            _seats.Remove(older);
            await older.LeaveAsync();
        }

        _seats.Add(seat);
        client.NoteSeat(watcher.Game, isTaken: true);
        return await AcknowledgeAsync(seat);

        bool IsJoinersOwn(StorySeat older) => rejoinKey is not null && Hex.Same(older.Session?.Key, rejoinKey);
    }

    private async Task<Ruling> AcknowledgeAsync(StorySeat seat)
    {
        // The join that fills a table is acknowledged by the news of its start.
        bool hadStarted = _hasAnnouncedStart;
        await RefreshAsync();
        if (hadStarted == _hasAnnouncedStart && await JoinedAsync() is { } joined)
        {
            broker.Publish(joined);
        }

        return new(null, seat.Session);
    }

    private async Task<Refusal?> QuitAsync(StorySeat? seat)
    {
        if (seat is null)
        {
            return Refusal.NotAllowed("only a player can quit a table");
        }

        _quitter = (seat.Number, seat.Player.Id);
        if (await seat.SendAsync(new TableCommand.Closing()) is { } refusal)
        {
            return refusal;
        }

        // From a lobby that goes on, a player only gives up the seat.
        if (watcher.Players is null && !watcher.IsOver)
        {
            _seats.Remove(seat);
            _quitter = (0, Names.Server);
            await seat.LeaveAsync();
            if (await JoinedAsync() is { } joined)
            {
                broker.Publish(joined);
            }
        }

        await RefreshAsync();
        return null;
    }

    private async Task<Publication?> JoinedAsync()
    {
        if (_story is not null)
        {
            return _messages.Joined(PlayersOf(0), _story);
        }

        var lobbies = await services.Tables.ListOpenAsync("story");
        return lobbies.FirstOrDefault(listing => listing.Game == watcher.Game) is { } lobby ? Lobby(lobby) : null;
    }

    private Publication Lobby(TableListing listing) => _messages.Joined(PlayersOf(listing.Seated), null);

    private Publication Quit() =>
        _messages.Quit(_quitter.Role, _quitter.Id, watcher.Finish!, watcher.Result, watcher.Receipt);

    private List<StoryPlayer?> PlayersOf(int seatedInLobby) =>
        [.. Enumerable.Range(1, IsSolo ? 1 : grammar.Roles).Select(number => PlayerIn(number, seatedInLobby))];

    /// <summary>
    /// A spectator hears no names until the story begins, so a lobby's other seats are known only by their count.
    /// </summary>
    private StoryPlayer? PlayerIn(int number, int seatedInLobby)
    {
        if (watcher.Players?[number - 1] is { } name)
        {
            return _seats.Find(seat => seat.Player.Name == name)?.Player ?? StoryPlayer.InSeat(number, name);
        }

        if (_seats.Find(seat => seat.Number == number && !seat.IsAway) is { } own)
        {
            return own.Player;
        }

        return number <= seatedInLobby ? StoryPlayer.InSeat(number) : null;
    }
}
