using Fairdice.ClientLib;
using Fairdice.Engine;
using Fairdice.Engine.Rolls;
using Fairdice.Protocol;

namespace Fairdice.Host.Tests.Cluster;

/// <summary>Tables at which a checking bot on each of two nodes rolls without pause, until it is told to finish.</summary>
internal sealed class RollingLoad : IAsyncDisposable
{
    private const int TablesOnEachNode = 3;

    private readonly List<FairdiceClient> _clients = [];
    private readonly List<(Roller Bot, Seat Seat)> _players = [];
    private readonly Transcript[] _transcripts = [new(), new()];
    private volatile bool _isFinishing;

    public static async Task<RollingLoad> StartAsync(TestCluster cluster)
    {
        var load = new RollingLoad();
        load._clients.AddRange([
            await cluster.ConnectAsync("alice", 0, load._transcripts[0]),
            await cluster.ConnectAsync("bob", 1, load._transcripts[1]),
        ]);

        for (int table = 0; table < 2 * TablesOnEachNode; table++)
        {
            string game = await load._clients[table % 2].NewTableAsync("rolls");
            foreach (var client in load._clients)
            {
                var bot = new Roller(load);
                load._players.Add((bot, await client.JoinAsync(game, new JoinOptions { Bot = bot })));
            }
        }

        // A table lives on its maker's node, and a failure proves something only if both nodes have some.
        Assert.Equal(TablesOnEachNode, await cluster.CountOpenTablesAsync(1));
        await load.MoreRollsAsync();
        return load;
    }

    public bool HasRejoined(int player) =>
        _transcripts[player].ToString().Contains("> rejoin", StringComparison.Ordinal);

    /// <summary>Completes when every table has rolled a few more times.</summary>
    public Task MoreRollsAsync() =>
        Task.WhenAll(
                _players.Select(async player =>
                    await await Task.WhenAny(player.Bot.After(5), player.Seat.WaitForResultAsync())
                )
            )
            .InTime();

    /// <summary>Each client has held every line against the receipt, so a fair result means that none was lost, repeated or changed.</summary>
    public async Task FinishFairAsync()
    {
        _isFinishing = true;
        foreach (var (bot, seat) in _players)
        {
            var result = await seat.WaitForResultAsync().InTime();
            Assert.Equal((true, null, $"{bot.Rolls}"), (result.Report!.IsFair, result.Reason, result.Receipt!.Result));
        }
    }

    public async ValueTask DisposeAsync() =>
        await Task.WhenAll(_clients.Select(client => client.DisposeAsync().AsTask()));

    private sealed class Roller(RollingLoad load) : Bot<RollsView>
    {
        private volatile Tuple<int, TaskCompletionSource>? _awaited;

        public int Rolls { get; private set; }

        public Task After(int more) =>
            (_awaited = new(Rolls + more, new(TaskCreationOptions.RunContinuationsAsynchronously))).Item2.Task;

        public override string ChooseMove(RollsView view) => load._isFinishing ? "closing" : "roll d1000000";

        public override void OnEvent(TableEvent tableEvent)
        {
            if (tableEvent is TableEvent.GameLine { Verb: "rolled" } && ++Rolls >= _awaited?.Item1)
            {
                _awaited.Item2.TrySetResult();
            }
        }
    }
}
