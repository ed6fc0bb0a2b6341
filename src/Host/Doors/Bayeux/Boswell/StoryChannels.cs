using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Live.Grammars;
using Fairdice.Protocol;
using Fairdice.Protocol.Bayeux;

namespace Fairdice.Host.Doors.Bayeux.Boswell;

/// <summary>
/// Shows the server's public story tables on <c>/join</c>, <c>/game</c>, <c>/grammar</c> and <c>/quit</c>. Any other
/// use of those channels is left alone.
/// </summary>
internal sealed class StoryChannels
{
    public const int MaxAnnounced = 200;

    private const int TicksBetweenAnnouncements = 3;

    private readonly Lock _lock = new();
    private readonly Dictionary<string, TableTurns> _tables = new(Names.Comparer);
    private readonly Broker _broker;
    private readonly GrammarLibrary _grammars;
    private readonly DoorServices _services;
    private Task _round = Task.CompletedTask;
    private int _ticks;
    private long _greetings;

    public StoryChannels(Broker broker, GrammarLibrary grammars, DoorServices services)
    {
        _broker = broker;
        _grammars = grammars;
        _services = services;
        broker.Left += (client, saidGoodbye) => _ = Task.Run(() => DropAsync(client, saidGoodbye));
        broker.Ticked += Tick;
    }

    public int WatchedCount => _tables.Count;

    /// <summary>Null if the channel is not one of the server's tables'.</summary>
    public async ValueTask<Ruling?> RefereeAsync(string channel, byte[] data, BayeuxClient? client, string? rejoinKey)
    {
        if (StoryAddress.Of(channel) is not { Game: not null } address)
        {
            return null;
        }

        Ruling? ruling = null;
        await AtTableAsync(address, async table =>
        {
            var published = StoryPublication.Parse(data);
            ruling = published.Ok
                ? await table.RefereeAsync(address, published.Value, client, rejoinKey)
                : new Ruling(published.Refusal);

            // The client may have gone while it was being seated.
            if (client is { IsGone: true })
            {
                await table.DropAsync(client, saidGoodbye: false);
            }
        });
        return ruling;
    }

    /// <summary>Answers a GrammarRequest that names no table of the server's, if the server has that grammar.</summary>
    public async ValueTask OverhearAsync(string channel, byte[] data)
    {
        if (StoryAddress.Of(channel) is not { Kind: "grammar" } address)
        {
            return;
        }

        bool isRequest = StoryPublication.Parse(data).Value is { HasGrammar: false };
        if (isRequest && (await _grammars.FindAsync(address.Md5)).Value is { } grammar)
        {
            _broker.Publish(StoryMessages.GrammarResponse(channel, grammar));
        }
    }

    /// <summary>Tells a new subscriber how things stand, so that it need not wait for the next change.</summary>
    public async ValueTask GreetAsync(BayeuxClient client, IReadOnlyList<string> subscriptions)
    {
        var addresses = subscriptions.Select(StoryAddress.Of).OfType<StoryAddress>();
        foreach (var address in addresses.Where(address => address is { Game: not null, Kind: not "grammar" }))
        {
            await AtTableAsync(address, table =>
            {
                table.LastGreeting = Interlocked.Increment(ref _greetings);
                return table.GreetAsync(client, address.Kind);
            });
        }

        if (subscriptions.Any(channel => HearsLobbies(channel) && StoryAddress.Of(channel)?.Game is null))
        {
            await AnnounceAsync(client);
        }
    }

    private static bool HearsLobbies(string subscription) =>
        subscription == "/**" || subscription.StartsWith("/join/", StringComparison.Ordinal);

    private void Tick()
    {
        _ticks++;
        if (_ticks % TicksBetweenAnnouncements == 0 && _round.IsCompleted)
        {
            _round = Task.Run(AnnounceAndTidyAsync);
        }
    }

    private async Task AtTableAsync(StoryAddress address, Func<StoryTable, Task> work)
    {
        while (true)
        {
            var turns = TurnsOf(address.Game!);
            bool isDone = await turns.RunAsync(table =>
                Hex.Same(table.Md5, address.Md5) ? work(table) : Task.CompletedTask
            );

            // A table that was let go while this waited its turn is looked at afresh.
            if (isDone || !turns.WasOpen)
            {
                return;
            }
        }
    }

    private TableTurns TurnsOf(string game)
    {
        lock (_lock)
        {
            if (!_tables.TryGetValue(game, out var turns))
            {
                turns = new TableTurns(game, _broker, _grammars, _services, Forget);
                _tables[game] = turns;
            }

            return turns;
        }
    }

    private void Forget(TableTurns turns)
    {
        lock (_lock)
        {
            if (_tables.GetValueOrDefault(turns.Game) == turns)
            {
                _tables.Remove(turns.Game);
            }
        }
    }

    private List<TableTurns> Watched()
    {
        lock (_lock)
        {
            return [.. _tables.Values];
        }
    }

    private async Task AnnounceAsync(BayeuxClient? only)
    {
        var watched = Watched().ToDictionary(turns => turns.Game, Names.Comparer);
        foreach (var listing in (await _services.Tables.ListOpenAsync("story")).TakeLast(MaxAnnounced))
        {
            bool isAnnounced =
                watched.TryGetValue(listing.Game, out var turns)
                && await turns.RunAsync(table => table.AnnounceAsync(listing, only));
            if (!isAnnounced && (await _grammars.FindAsync(listing.Terms["grammar"] ?? "")).Value is { } grammar)
            {
                var players = Enumerable
                    .Range(1, listing.Size)
                    .Select(seat => seat <= listing.Seated ? StoryPlayer.InSeat(seat) : null);
                _broker.Publish(new StoryMessages(listing.Game, grammar).Joined([.. players], null), only);
            }
        }
    }

    private async Task AnnounceAndTidyAsync()
    {
        if (_broker.FindSubscribed(HearsLobbies).Count > 0)
        {
            await AnnounceAsync(only: null);
        }

        await TidyAsync();
    }

    private async Task DropAsync(BayeuxClient client, bool saidGoodbye)
    {
        await Task.WhenAll(
            Watched()
                .Where(turns => client.Games.Contains(turns.Game))
                .Select(turns => turns.RunAsync(table => table.DropAsync(client, saidGoodbye)))
        );

        // With no client there are no more ticks.
        if (_broker.IsEmpty)
        {
            await TidyAsync();
        }
    }

    private Task TidyAsync()
    {
        var watched = Watched();
        if (watched.Count == 0)
        {
            return Task.CompletedTask;
        }

        long greetings = Interlocked.Read(ref _greetings);
        var subscribed = _broker.FindSubscribed(_ => true);
        var named = subscribed.Select(channel => StoryAddress.Of(channel)?.Game).ToHashSet(Names.Comparer);
        return Task.WhenAll(
            watched
                .Where(turns => !named.Contains(turns.Game))
                .Select(turns => turns.CloseUnlessAsync(table => table.HasPlayers || table.LastGreeting > greetings))
        );
    }
}
