using System.Diagnostics;
using Fairdice.Bench.Processes;
using Fairdice.Protocol;

namespace Fairdice.Bench.Endurance;

/// <summary>
/// Two nodes and their own PostgreSQL, under checking bots with short deadlines. A table that does not end fair ends
/// the run.
/// </summary>
internal sealed class Outages : Measurement
{
    private const int Pairs = 6;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);
    private static readonly TimeSpan TwoDeadlines = TimeSpan.FromSeconds(20);

    public override string Name => "outages";

    public override string Summary =>
        "[N]: 20 rolling restarts of two nodes, then PostgreSQL frozen and crashed and Redis emptied, fail no table";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        int rounds = Decimals.Read(arguments.FirstOrDefault()) ?? 20;
        using var postgres = new OwnPostgres();
        using var redis = new OwnRedis();
        using var first = await StartNodeAsync(postgres, redis);
        using var second = await StartNodeAsync(postgres, redis);
        string firstThenSecond = $"{first["text"]},{second["text"]}";
        var load = new MixedLoad(firstThenSecond, TimeSpan.FromSeconds(1))
        {
            SecondAddress = $"{second["text"]},{first["text"]}",
            Terms = "deadline=10",
        };
        var tray = new TrayLoad();
        var playing = Task.WhenAll(
            load.RunAsync(Pairs),
            tray.RunAsync(firstThenSecond, load.SecondAddress, load.Terms)
        );

        async Task SurviveAsync(string what, Func<Task> outage)
        {
            var clock = Stopwatch.StartNew();
            await outage();
            await load.EachPairFinishesAGameAsync().WaitAsync(Patience);
            Console.WriteLine(
                $"{what}: {load.Receipts.Count} games and {tray.Rolls} tray rolls so far ({clock.Elapsed.TotalSeconds:F0} s)"
            );
        }

        await SurviveAsync("start", () => Task.CompletedTask);
        for (int round = 1; round <= rounds; round++)
        {
            await SurviveAsync($"rolling restart {round}, first node", first.StopAndRestartAsync);
            await SurviveAsync($"rolling restart {round}, second node", second.StopAndRestartAsync);
        }

        bool hasShown = false;
        await SurviveAsync("PostgreSQL frozen", async () =>
        {
            var frozen = postgres.FreezeAsync(TwoDeadlines);
            await Task.Delay(TwoDeadlines / 4);
            hasShown = !await IsHealthyAsync(first) && !await IsHealthyAsync(second);
            await frozen;
        });
        await SurviveAsync("PostgreSQL crashed", () => postgres.RestartAsync(TwoDeadlines));
        await SurviveAsync("Redis emptied, and a node killed", () =>
        {
            redis.RestartEmpty();
            return second.RestartAsync();
        });

        load.Stop();
        tray.Stop();
        await playing.WaitAsync(Patience);
        Console.WriteLine(
            $"{load.Receipts.Count} games, all fair; /healthz {(hasShown ? "showed" : "HID")} the freeze on both nodes"
        );
        Console.WriteLine($"{tray.Rolls} rolls at a tray, of which {tray.Blamed} blamed a member");
        return hasShown && tray.Blamed == 0;
    }

    // As release 1.0 was started, with a Redis address.
    private static Task<Served> StartNodeAsync(OwnPostgres postgres, OwnRedis redis) =>
        Served.FairdiceAsync(
            "--database",
            postgres.Connection,
            "--cluster",
            redis.Address,
            "--text-port",
            $"{Served.FreePort()}"
        );

    private static async Task<bool> IsHealthyAsync(Served node)
    {
        using var http = new HttpClient();
        return (await http.GetAsync($"http://{node["http"]}/healthz")).IsSuccessStatusCode;
    }

    private sealed class OwnRedis : IDisposable
    {
        private readonly int _port = Served.FreePort();
        private Process _process;

        public OwnRedis() => _process = Start();

        public string Address => $"127.0.0.1:{_port}";

        public void RestartEmpty()
        {
            Dispose();
            _process = Start();
        }

        public void Dispose()
        {
            _process.Kill();
            _process.WaitForExit();
            _process.Dispose();
        }

        private Process Start() =>
            Process.Start(
                "redis-server",
                ["--bind", "127.0.0.1", "--port", $"{_port}", "--save", "", "--logfile", "/dev/null"]
            );
    }
}
