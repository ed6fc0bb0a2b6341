using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Orleans;

namespace Fairdice.Host.Cluster;

/// <summary>
/// The tables, wherever they are. A call waits out a table's move to another node, so a door never notices one.
/// </summary>
internal sealed class ClusterTables(
    IGrainFactory grains,
    Nodes nodes,
    Connections connections,
    Express express,
    Rejoins rejoins,
    ClusterIndex index,
    TableServices services,
    ServerSettings settings
) : ITables
{
    private static readonly Task<bool> Settled = Task.FromResult(true);
    private static readonly ParallelOptions ReplaysAtOnce = new() { MaxDegreeOfParallelism = 4 };

    private readonly TableOpener _opener = new(services);
    private readonly int _maxTables = settings.Get(Limits.Tables);
    private readonly int _maxPerSession = settings.Get(Limits.TablesPerSession);

    public async ValueTask SubmitAsync(Caller caller, string game, TableCommand command)
    {
        var connection = connections.Of(caller);
        long ticket = ++connection.Tickets;
        var request = new Request.AtTable(game, command);
        var refusal = await TryExpressAsync(connection, ticket, request)
            ? null
            : await SendToGrainAsync(connection, ticket, request);

        if (refusal is not null)
        {
            caller.Client.Receive(new TableOutput.Line(game, new TableEvent.Refused(refusal)));
            caller.Client.Flush();
        }
        else if (command == PresenceLine.Follow)
        {
            connection.NoteFollowing(game);
        }
    }

    // Here a call completes only when it has been answered.
    public Task<bool> SettleAsync() => Settled;

    public async Task<Result<string>> CreateAsync(Caller? maker, string rules, Terms options, bool fillWithBots = false)
    {
        while (true)
        {
            string game = _opener.NameFor(rules, options);
            string ticket = Guid.NewGuid().ToString("N");
            var refusal = await AskAsync(async () =>
            {
                if (await CheckRoomAsync(maker, game, opens: true) is { } noRoom)
                {
                    return noRoom;
                }

                var listener = maker is null ? null : connections.Of(maker).AsListener(game, listens: true);
                var answer = await GrainOf(game)
                    .CreateAsync(listener, ticket, game, rules, options.ToString(), fillWithBots);
                return answer?.ToRefusal();
            });
            bool needsAnotherName = refusal?.Code == ErrorCodes.GameExists && options["game"] is null;
            if (!needsAnotherName)
            {
                return refusal is null ? game : refusal;
            }
        }
    }

    public async Task<Refusal?> WatchAsync(Caller caller, string game)
    {
        var connection = connections.Of(caller);
        if (connection.Watching >= _maxPerSession)
        {
            return TableOpener.WatchingTooMany(_maxPerSession);
        }

        bool wasWatching = connection.AsListener(game).IsWatching;
        var refusal = await AskAsync(async () =>
        {
            var listener = connection.AsListener(game, awaitsBacklog: true);
            bool hasEarlierTryWorked = listener.IsWatching && !wasWatching;
            return hasEarlierTryWorked ? null : (await GrainOf(game).WatchAsync(listener))?.ToRefusal();
        });
        if (refusal?.Code is ErrorCodes.NoSuchGame or ErrorCodes.NotAllowed)
        {
            connection.ForgetIfUnheard(game);
        }

        return refusal;
    }

    public async Task<int> RejoinAsync(Caller caller)
    {
        var connection = connections.Of(caller);
        rejoins.Begin(connection);
        try
        {
            return await ReplayAsync(connection);
        }
        finally
        {
            rejoins.End(connection);
        }
    }

    public async Task LeaveAsync(Caller caller)
    {
        if (connections.Remove(caller) is { } connection)
        {
            await Task.WhenAll(
                connection.ForgetAll().Select(game => nodes.TryAsync(() => GrainOf(game).LeaveAsync(connection.Id)))
            );
        }
    }

    public Task<Refusal?> EndAsync(string game) => AskAsync(async () => (await GrainOf(game).EndAsync())?.ToRefusal());

    public Task<IReadOnlyList<TableListing>> ListAsync(string? rules, string? after, int most) =>
        ListAsync(rules, after, most, onlyOpen: false);

    public Task<IReadOnlyList<TableListing>> ListOpenAsync(string rules) =>
        ListAsync(rules, null, 1000, onlyOpen: true);

    private static bool Opens(TableCommand command) =>
        command is TableCommand.Opening || command == PresenceLine.Rematch.Request;

    private static bool TakesRoom(TableCommand command) => Opens(command) || command is TableCommand.JoinRequest;

    private Task<bool> TryExpressAsync(Connection connection, long ticket, Request.AtTable request)
    {
        bool mayGo = !TakesRoom(request.Command) && !connection.Caller.IsGone && !services.Journal.IsFailing;
        return mayGo && connection.HomeOf(request.Game!) is { } home && nodes.IsActive(home)
            ? express.SendAsync(home, connection.Id, ticket, request)
            : Task.FromResult(false);
    }

    // The command travels as a line, and one that a door has built may not read as one.
    private async Task<Refusal?> SendToGrainAsync(Connection connection, long ticket, Request.AtTable request) =>
        RequestParser.Parse(request.ToString(), out _).Refusal
        ?? await AskAsync(() => CallGrainAsync(connection, ticket, request));

    private async Task<Refusal?> CallGrainAsync(Connection connection, long ticket, Request.AtTable request)
    {
        string game = request.Game!;
        connection.NoteHome(game, null);
        if (
            TakesRoom(request.Command)
            && await CheckRoomAsync(connection.Caller, game, Opens(request.Command)) is { } noRoom
        )
        {
            return noRoom;
        }

        if (!connection.Caller.IsGone)
        {
            var listener = connection.AsListener(game, listens: true);
            connection.NoteHome(game, await GrainOf(game).SubmitAsync(listener, ticket, request.ToString()));
        }

        return null;
    }

    /// <summary>
    /// A busy bot has hundreds of closed tables, and each may have to be loaded. The newest comes last.
    /// </summary>
    private async Task<int> ReplayAsync(Connection connection)
    {
        int replayed = 0;
        async ValueTask ReplayGameAsync(string game, CancellationToken _) =>
            Interlocked.Add(
                ref replayed,
                await nodes.RetryAsync(() =>
                    GrainOf(game).RejoinAsync(connection.AsListener(game, awaitsBacklog: true))
                )
            );

        var games = await nodes.RetryAsync(() => index.GamesOfAsync(connection.Caller.Name));
        await Parallel.ForEachAsync(games.SkipLast(1), ReplaysAtOnce, ReplayGameAsync);
        await Parallel.ForEachAsync(games.TakeLast(1), ReplayGameAsync);
        return replayed;
    }

    private IGameGrain GrainOf(string game) => grains.GetGrain<IGameGrain>(PostgresDatabase.KeyOf(game));

    private async Task<IReadOnlyList<TableListing>> ListAsync(string? rules, string? after, int most, bool onlyOpen)
    {
        var lobby = grains.GetGrain<ILobbyGrain>(0);
        string[] lines = await nodes.RetryAsync(() => lobby.ListAsync(rules, after, most, onlyOpen));
        return [.. lines.Select(line => ((ServerLine.Listed)ServerLineParser.Parse(line)).Table)];
    }

    private async Task<Refusal?> CheckRoomAsync(Caller? caller, string game, bool opens)
    {
        if (opens && index.Totals.OpenTables >= _maxTables)
        {
            return TableOpener.ServerFull(_maxTables);
        }

        if (caller is not null && await index.CountOpenTablesAsync(caller.Name, besides: game) >= _maxPerSession)
        {
            return TableOpener.SessionFull(_maxPerSession);
        }

        return null;
    }

    private async Task<Refusal?> AskAsync(Func<Task<Refusal?>> call)
    {
        try
        {
            return services.Journal.IsFailing
                ? Journal.Unavailable
                : await nodes.RetryAsync(call, isPointless: () => services.Journal.IsFailing);
        }
        catch (IOException)
        {
            return Journal.Unavailable with
            {
                Text = "the table could not be reached; a rejoin will show whether your last command took effect",
            };
        }
    }
}
