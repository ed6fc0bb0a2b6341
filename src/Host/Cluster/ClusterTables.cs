using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Output;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Fairdice.Protocol;
using Fairdice.Protocol.Parsing;
using Orleans;

namespace Fairdice.Host.Cluster;

/// <summary>The tables, wherever they are. A call waits out a table's move to another node, so a door never notices one.</summary>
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
        bool joins = command is TableCommand.Opening or TableCommand.JoinRequest;
        var (ticket, line) = (++connection.Tickets, new Request.AtTable(game, command).ToString());
        var refusal = RequestParser.Parse(line, out _).Refusal
            ?? await AskAsync(async () =>
            {
                var noRoom = joins ? await CheckRoomAsync(caller, game, opens: command is TableCommand.Opening) : null;
                await (
                    noRoom is not null || caller.IsGone
                        ? Task.CompletedTask
                        : GrainOf(game).SubmitAsync(connection.AsListener(game, listens: true), ticket, line)
                );
                return noRoom;
            });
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
            var (game, ticket) = (_opener.NameFor(rules, options), Guid.NewGuid().ToString("N"));
            var connection = maker is null ? null : connections.Of(maker);
            var refusal = await AskAsync(async () =>
                await CheckRoomAsync(maker, game, opens: true)
                ?? (
                    await GrainOf(game)
                        .CreateAsync(
                            connection?.AsListener(game, listens: true),
                            ticket,
                            game,
                            rules,
                            options.ToString(),
                            fillWithBots
                        )
                )?.ToRefusal()
            );
            if (refusal?.Code != ErrorCodes.GameExists || options["game"] is not null)
            {
                return refusal is null ? game : refusal;
            }
        }
    }

    public async Task<Refusal?> WatchAsync(Caller caller, string game)
    {
        var connection = connections.Of(caller);
        bool wasWatching = connection.AsListener(game).IsWatching;
        var refusal =
            connection.Watching >= _maxPerSession
                ? TableOpener.WatchingTooMany(_maxPerSession)
                : await AskAsync(async () =>
                    connection.AsListener(game, awaitsBacklog: true) is var listener
                    && listener.IsWatching
                    && !wasWatching
                        ? null
                        : (await GrainOf(game).WatchAsync(listener))?.ToRefusal()
                );
        if (refusal?.Code is ErrorCodes.NoSuchGame or ErrorCodes.NotAllowed)
        {
            connection.ForgetIfUnheard(game);
        }

        return refusal;
    }

    public async Task<int> RejoinAsync(Caller caller)
    {
        var (connection, replayed) = (connections.Of(caller), 0);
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

    public Task<IReadOnlyList<TableListing>> ListAsync(string? rules, string? after, int most) =>
        ListAsync(rules, after, most, onlyOpen: false);

    public Task<IReadOnlyList<TableListing>> ListOpenAsync(string rules) =>
        ListAsync(rules, null, 1000, onlyOpen: true);

    private IGameGrain GrainOf(string game) => grains.GetGrain<IGameGrain>(PostgresDatabase.KeyOf(game));

    private async Task<IReadOnlyList<TableListing>> ListAsync(string? rules, string? after, int most, bool onlyOpen) =>
        [
            .. (
                await nodes.RetryAsync(() => grains.GetGrain<ILobbyGrain>(0).ListAsync(rules, after, most, onlyOpen))
            ).Select(line => ((ServerLine.Listed)ServerLineParser.Parse(line)).Table),
        ];

    private async Task<Refusal?> CheckRoomAsync(Caller? caller, string game, bool opens) =>
        opens && index.Totals.OpenTables >= _maxTables ? TableOpener.ServerFull(_maxTables)
        : caller is not null && await index.CountOpenTablesAsync(caller.Name, besides: game) >= _maxPerSession
            ? TableOpener.SessionFull(_maxPerSession)
        : null;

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
