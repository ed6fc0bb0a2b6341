using System.Diagnostics;
using System.Net.Sockets;
using System.Text;
using Fairdice.Bench.Processes;
using Fairdice.Host.Tests.Operations;

namespace Fairdice.Bench.Memory;

/// <summary>Clients that ask for too much, each on a server of its own with a small heap and default flags.</summary>
internal sealed class SmallHeap : Measurement
{
    private const double MostMilliseconds = 250;

    private static readonly (string Name, Func<Served, Task<int>> RunAsync)[] Cases =
    [
        ("chat", ChatAsync),
        ("stories", StoriesAsync),
        ("grammars", GrammarsAsync),
        ("receipts", server => ReceiptsAsync(server, draws: 17_000)),
        ("longest", server => ReceiptsAsync(server, draws: 99_999)),
        ("picks", PicksAsync),
        ("tables", TablesAsync),
        ("crowd", CrowdAsync),
        ("greed", GreedAsync),
    ];

    private static int s_greedSeed = 1;

    public override string Name => "memory";

    public override string Summary =>
        "[CASE [SEED]]: greedy clients under a heap of 512 MiB, a bystander's rolls, and a restart";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        s_greedSeed = arguments is [_, var seed] ? Protocol.Decimals.Read(seed) ?? 1 : 1;
        bool isMet = true;
        foreach (var (name, runAsync) in Cases.Where(each => arguments.Length == 0 || arguments[0] == each.Name))
        {
            using var server = await Served.OnSmallHeapAsync();
            using var bystander = new Bystander(server["text"]);
            var clock = Stopwatch.StartNew();
            int refusals = await runAsync(server);
            var (p99, longest) = await bystander.StopAsync();
            Console.Write(
                $"{name}: {clock.Elapsed.TotalSeconds:F0} s, {refusals} refusals, {server.Errors} errors logged, {server.PeakResidentBytes >> 20} MiB resident at most; "
                    + $"the bystander's p99 {p99:F0} ms, longest {longest:F0} ms; "
            );

            await server.RestartAsync();
            using var afterRestart = new Bystander(server["text"]);
            await Task.Delay(TimeSpan.FromSeconds(3));
            double p99After = (await afterRestart.StopAsync()).P99;
            Console.WriteLine($"killed, ready in {server.StartTime.TotalSeconds:F2} s, and then p99 {p99After:F0} ms");
            isMet &= p99 < MostMilliseconds && server.Errors == 0;
        }

        return isMet;
    }

    private static async Task<int> ChatAsync(Served server)
    {
        using var glutton = await Glutton.ConnectAsync(server["text"]);
        for (int table = 0; table < 13; table++)
        {
            await glutton.DoAsync(Enumerable.Repeat($"say {new string('x', 4000)}", 10_000).Prepend("play rolls"));
        }

        return glutton.Refusals;
    }

    private static async Task<int> StoriesAsync(Served server)
    {
        using var glutton = await Glutton.ConnectAsync(server["text"]);
        await glutton.DoAsync(Greed.Upload(Greed.WideGrammar));
        string hash = glutton.Latest("grammar stored")![..64];
        for (int table = 0; table < 112; table++)
        {
            await glutton.DoAsync($"play story grammar={hash}");
        }

        // The last of them goes on growing.
        for (int move = 0; move < 30; move++)
        {
            await glutton.DoAsync("1");
        }

        return glutton.Refusals;
    }

    // The largest are refused, so the sizes come down until some are taken.
    private static async Task<int> GrammarsAsync(Served server)
    {
        using var glutton = await Glutton.ConnectAsync(server["text"]);
        foreach (int options in (int[])[500_000, 250_000, 100_000])
        {
            for (int salt = 0; salt < 13; salt++)
            {
                await glutton.DoAsync(Greed.Upload(Greed.GrammarOfOptions(options, salt)));
                await glutton.DoAsync($"new story grammar={glutton.Latest("grammar stored")?[..64] ?? "none"}");
            }
        }

        return glutton.Refusals;
    }

    private static async Task<int> ReceiptsAsync(Served server, int draws)
    {
        using var glutton = await Glutton.ConnectAsync(server["text"]);
        await glutton.DoAsync((await glutton.SitDownToRollAsync(draws)).Append("closing"));
        string id = glutton.Latest("receipt id")!;
        using var http = new HttpClient();
        Console.Write(
            $"({glutton.Latest("P result")} draws, {(await http.GetByteArrayAsync(new Uri($"http://{server["http"]}/receipts/{id}"))).Length / 1e6:F1} MB) "
        );
        var deaf = new List<LineSocket>();
        for (int reader = 0; reader < 200; reader++)
        {
            bool isText = reader % 2 == 0;
            deaf.Add(await LineSocket.ConnectAsync(server[isText ? "text" : "http"]));
            await deaf[^1]
                .SendAsync(isText ? $"receipt request {id}" : $"GET /receipts/{id} HTTP/1.1\r\nHost: localhost\r\n");
        }

        await Task.Delay(TimeSpan.FromSeconds(10));
        deaf.ForEach(link => link.Dispose());
        return glutton.Refusals;
    }

    private static Task<int> PicksAsync(Served server) =>
        AtOnceAsync(server, connections: 8, Enumerable.Repeat("roll pick:1:1000000", 100).Prepend("play rolls"));

    private static Task<int> TablesAsync(Served server) =>
        AtOnceAsync(
            server,
            connections: 5,
            Enumerable.Repeat(Enumerable.Repeat("roll d6", 60).Prepend("play rolls"), 1000).SelectMany(lines => lines)
        );

    private static async Task<int> AtOnceAsync(Served server, int connections, IEnumerable<string> lines)
    {
        int[] refusals = await Task.WhenAll(
            Enumerable
                .Range(0, connections)
                .Select(async _ =>
                {
                    using var glutton = await Glutton.ConnectAsync(server["text"]);
                    await glutton.DoAsync(lines);
                    return glutton.Refusals;
                })
        );
        return refusals.Sum();
    }

    // More connections than the server takes. Each asks for more than it can be sent, and leaves input waiting.
    private static async Task<int> CrowdAsync(Served server)
    {
        const int Connections = 8000;
        byte[] asking = Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("help\r\n", 2000)));
        var crowd = new List<Socket>();
        while (crowd.Count < Connections)
        {
            crowd.Add(new Socket(SocketType.Stream, ProtocolType.Tcp) { ReceiveBufferSize = 4096 });
            await crowd[^1].ConnectAsync(server["text"]);
        }

        foreach (var socket in crowd)
        {
            socket.Send(asking, SocketFlags.None, out _);
        }

        await Task.Delay(TimeSpan.FromSeconds(30));
        crowd.ForEach(socket => socket.Dispose());
        var clock = Stopwatch.StartNew();
        using var http = new HttpClient();
        while (!(await http.GetAsync(new Uri($"http://{server["http"]}/healthz"))).IsSuccessStatusCode)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(500));
        }

        Console.Write($"(room for a newcomer {clock.Elapsed.TotalSeconds:F1} s after they left) ");
        return (int)await server.MetricAsync("refusals_total");
    }

    private static async Task<int> GreedAsync(Served server)
    {
        const int Clients = 8;
        using var greed = new Greed(door => server[door], scale: 2000);
        using var stopping = new CancellationTokenSource(TimeSpan.FromSeconds(60));
        await Task.WhenAll(
            Enumerable
                .Range(s_greedSeed * Clients, Clients)
                .Select(seed => Task.Run(() => greed.RunAsync(seed, int.MaxValue, stopping.Token)))
        );
        return greed.Refusals;
    }
}
