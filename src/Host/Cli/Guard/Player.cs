using Fairdice.ClientLib;
using Fairdice.Engine.Tray;
using Fairdice.Protocol;

namespace Fairdice.Host.Cli.Guard;

/// <summary>One connection's client on the real server, and its tables.</summary>
internal sealed class Player : IAsyncDisposable
{
    private const int MostTables = 100;

    private readonly OrderedDictionary<string, Relay> _relays = new(Names.Comparer);
    private readonly Records _records;
    private readonly LineWriter _output;
    private readonly Task _watching;
    private volatile bool _isLeaving;

    /// <param name="client">Is disposed with this.</param>
    /// <param name="records">The guard's.</param>
    /// <param name="output">The connection's.</param>
    /// <param name="close">Ends the connection with a last line.</param>
    public Player(FairdiceClient client, Records records, LineWriter output, Action<ServerLine> close)
    {
        Client = client;
        _records = records;
        _output = output;
        _watching = CloseOnFailureAsync(close);
    }

    public FairdiceClient Client { get; }

    public Relay? Find(string game) => _relays.GetValueOrDefault(game);

    /// <summary>Replays each table that the session has not finished, and gives the last one's name.</summary>
    public async Task<string?> ResumeAsync(CancellationToken cancellation)
    {
        string[] trays = [.. Client.Trays];
        string[] games = [.. Client.UnfinishedGames, .. trays];
        foreach (string game in games)
        {
            var teller = TellerFor(game, JoinMode.Person);
            _output.Write(game, new TableEvent.ReplayBegin());
            var relay = trays.Contains(game) ? await TrayRelay.JoinAsync(Client, teller, cancellation) : null;
            await AddAsync(game, relay as Relay ?? new SeatRelay(Client, teller, isTrusted: true), cancellation);
            _output.Write(game, new TableEvent.ReplayEnd());
        }

        return games.LastOrDefault();
    }

    public async Task JoinAsync(string game, JoinMode mode, CancellationToken cancellation)
    {
        if (FindObjection(game, mode) is { } refusal)
        {
            _output.Refuse(game, refusal);
            return;
        }

        // A tray takes no bare request. A blind table would admit a checking member, so the guard asks first.
        bool mayBeTray =
            mode != JoinMode.Plain && await Client.FindRulesAsync(game, cancellation) is null or TrayTerms.Rules;
        var teller = TellerFor(game, mode);
        Relay? tray = mayBeTray ? await TrayRelay.JoinAsync(Client, teller, cancellation) : null;
        await AddAsync(game, tray ?? new SeatRelay(Client, teller, isTrusted: mode != JoinMode.Plain), cancellation);
    }

    public Task SettleAsync() => Task.WhenAll(_relays.Values.Select(relay => relay.SettleAsync()));

    /// <summary>Completes when no table can write to the session's state any more.</summary>
    public async ValueTask DisposeAsync()
    {
        _isLeaving = true;
        await Client.DisposeAsync();
        await Task.WhenAll(_relays.Values.Select(relay => relay.Ended).Append(_watching));
    }

    private Teller TellerFor(string game, JoinMode mode) =>
        new(game, Client, _output, _records) { Narrates = mode == JoinMode.Person };

    private Refusal? FindObjection(string game, JoinMode mode)
    {
        if (mode == JoinMode.Checking)
        {
            return Refusal.NotAllowed("the guard does the checking; ask with `join request trust`");
        }

        if (Find(game) is { Ended.IsCompleted: false })
        {
            return Refusal.OutOfOrder($"you are at {game} already");
        }

        bool isFull = _relays.Values.Count(relay => !relay.Ended.IsCompleted) == MostTables;
        return isFull ? Refusal.Limit($"a connection to the guard may be at {MostTables} tables") : null;
    }

    // The next line may be a move, which must find the seat taken, as it would on the server itself.
    private Task AddAsync(string game, Relay relay, CancellationToken cancellation)
    {
        _relays.Remove(game);
        if (_relays.Count == MostTables)
        {
            _relays.Remove(_relays.First(oldest => oldest.Value.Ended.IsCompleted).Key);
        }

        _relays.Add(game, relay);
        return relay.SettleAsync().WaitAsync(cancellation);
    }

    private async Task CloseOnFailureAsync(Action<ServerLine> close)
    {
        var failure = await Client.Failure;
        if (_isLeaving)
        {
            return;
        }

        _records.Report(Client.Name, failure);
        _output.Refuse(game: null, new Refusal(ErrorCodes.Unavailable, failure.Message));
        close(new ServerLine.Plain("bye", "faulted"));
    }
}
