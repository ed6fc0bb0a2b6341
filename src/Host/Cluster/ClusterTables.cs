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
    ClusterIndex index,
    TableServices services,
    ServerSettings settings
) : ITables
{
    private static readonly Task<bool> Settled = Task.FromResult(true);

    private readonly TableOpener _opener = new(services);
    private readonly int _maxTables = settings.Get(Limits.Tables);
    private readonly int _maxPerSession = settings.Get(Limits.TablesPerSession);

    public async ValueTask SubmitAsync(Caller caller, string game, TableCommand command)
    {
        var connection = connections.Of(caller);
        long ticket = ++connection.Tickets;
        string line = new Request.AtTable(game, command).ToString();

        async Task<Refusal?> SendAsync()
        {
            bool opens = command is TableCommand.Opening;
            bool takesRoom = opens || command is TableCommand.JoinRequest;
            if (takesRoom && await CheckRoomAsync(caller, game, opens) is { } noRoom)
            {
                return noRoom;
            }

            if (!caller.IsGone)
            {
                await GrainOf(game).SubmitAsync(connection.AsListener(game, listens: true), ticket, line);
            }

            return null;
        }

        // The command travels as a line, and one that a door has built may not read as one.
        var refusal = RequestParser.Parse(line, out _).Refusal ?? await AskAsync(SendAsync);
        if (refusal is not null)
        {
            caller.Client.Receive(new TableOutput.Line(game, new TableEvent.Refused(refusal)));
            caller.Client.Flush();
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
        int replayed = 0;
        foreach (string game in await nodes.RetryAsync(() => index.GamesOfAsync(caller.Name)))
        {
            replayed += await nodes.RetryAsync(() =>
                GrainOf(game).RejoinAsync(connection.AsListener(game, awaitsBacklog: true))
            );
        }

        return replayed;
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
