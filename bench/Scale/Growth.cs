using System.Diagnostics;
using Fairdice.Bench.Processes;
using Fairdice.Bench.Speed;
using Fairdice.ClientLib;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Receipts;
using Fairdice.Engine.Tables;
using Fairdice.Protocol;

namespace Fairdice.Bench.Scale;

/// <summary>Looks for anything that grows faster than its work.</summary>
internal sealed class Growth : Measurement
{
    // Ten times the work may cost this much more for each unit of it, which allows for caches and the collector.
    private const double MostGrowth = 1.5;

    public override string Name => "scale";

    public override string Summary => "start-up, whole dice tables, and ten times the tables, seats and draws";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        var starts = new List<double>();
        for (int run = 0; run < Comparison.Runs; run++)
        {
            using var fresh = await Served.FairdiceAsync();
            starts.Add(fresh.StartTime.TotalSeconds);
        }

        Console.WriteLine($"launch to ready: {Median(starts):F2} s");
        await MeasureDiceTablesAsync();
        return Median(starts) < 1
            & await MeasureLiveTablesAsync()
            & await MeasureSeatsAsync()
            & await MeasureVerifyAsync();
    }

    private static bool Report(string what, string unit, double small, double large)
    {
        Console.WriteLine($"{what}: {small:F2} and {large:F2} {unit}, ratio {large / small:F2}");
        return large <= MostGrowth * small;
    }

    private static async Task MeasureDiceTablesAsync()
    {
        const int Hosts = 50,
            TablesEach = 40;
        using var server = await Served.FairdiceAsync();
        var clients = await Task.WhenAll(
            Enumerable
                .Range(0, Hosts * 3)
                .Select(number => FairdiceClient.ConnectAsync(server["text"].ToString(), $"p{number}"))
        );
        var runs = new List<(double PerSecond, double Cpu)>();
        for (int run = 0; run < 1 + Comparison.Runs; run++)
        {
            var (cpu, clock) = (server.Cpu, Stopwatch.StartNew());
            await Task.WhenAll(
                clients
                    .Chunk(3)
                    .Select(async trio =>
                    {
                        for (int number = 0; number < TablesEach; number++)
                        {
                            var table = await trio[0]
                                .HostAsync($"{trio[0].Name}.{run}.{number}", new TableOptions { Size = 2 });
                            var seats = await Task.WhenAll(
                                trio[1].JoinAsync(table.Game),
                                trio[2].JoinAsync(table.Game)
                            );
                            await Task.WhenAll(
                                seats.Append<TableHandle>(table).Select(member => member.WaitForResultAsync())
                            );
                        }
                    })
            );
            runs.Add(
                (
                    Hosts * TablesEach / clock.Elapsed.TotalSeconds,
                    (server.Cpu - cpu).TotalMicroseconds / Hosts / TablesEach
                )
            );
        }

        await Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));
        Console.WriteLine(
            $"whole dice tables, with three receipts fetched: {Median(runs[1..].Select(run => run.PerSecond)):F0}/s, {Median(runs[1..].Select(run => run.Cpu)):F0} µs CPU each"
        );
    }

    private static async Task<bool> MeasureLiveTablesAsync()
    {
        using var few = await Served.FairdiceAsync();
        using var many = await Served.FairdiceAsync();
        using var fewLoad = await FillAsync(few, 1000);
        using var manyLoad = await FillAsync(many, 10_000);
        Console.WriteLine(
            $"memory for each live table: {(many.ResidentBytes - few.ResidentBytes) / 9000.0 / 1024:F1} KiB"
        );
        var (fewRuns, manyRuns) = (new List<double>(), new List<double>());
        for (int run = 0; run < Comparison.WarmUpRuns + Comparison.Runs; run++)
        {
            fewRuns.Add((await fewLoad.RunAsync(100)).CpuMicroseconds);
            manyRuns.Add((await manyLoad.RunAsync(100)).CpuMicroseconds);
        }

        using var restarted = await Served.FairdiceAsync();
        (await FillAsync(restarted, 10_000)).Dispose();
        await restarted.RestartAsync();
        Console.WriteLine($"restart with 10,000 live tables: {restarted.StartTime.TotalSeconds:F2} s");
        return Report(
            "a roll among 1,000 and 10,000 live tables",
            "µs CPU",
            Median(fewRuns[Comparison.WarmUpRuns..]),
            Median(manyRuns[Comparison.WarmUpRuns..])
        );
    }

    /// <summary>Tables that have started and rolled once, beside the hundred that take the load.</summary>
    private static async Task<TurnTaking> FillAsync(Served server, int tables)
    {
        await Task.WhenAll(
            Enumerable
                .Range(0, tables - TurnTaking.Groups)
                .Chunk(100)
                .Select(async numbers =>
                {
                    using var link = await LineSocket.ConnectAsync(server["text"]);
                    await link.DoAsync(
                        string.Join(
                            '\n',
                            numbers.Select(number =>
                                $"new rolls size=2 bots=1 game=idle{number}\njoin request trust\nroll d6"
                            )
                        )
                    );
                })
        );
        return await TurnTaking.OpenAsync(
            [server],
            group => FairdiceGroups.RollsAsync(server["text"], server["text"], group),
            hearsOwn: true
        );
    }

    private static async Task<bool> MeasureSeatsAsync()
    {
        using var server = await Served.FairdiceAsync();
        var (small, large) = (new List<double>(), new List<double>());
        for (int run = 0; run < 1 + Comparison.Runs; run++)
        {
            small.Add(await CostOfALineAsync(server, seats: 100, tables: 20));
            large.Add(await CostOfALineAsync(server, seats: 1000, tables: 1));
        }

        return Report("a line at a dice table of 100 and of 1,000", "µs CPU", Median(small[1..]), Median(large[1..]));
    }

    private static async Task<double> CostOfALineAsync(Served server, int seats, int tables)
    {
        var links = await Task.WhenAll(Enumerable.Range(0, seats).Select(_ => LineSocket.ConnectAsync(server["text"])));
        var cpu = server.Cpu;
        for (int table = 0; table < tables; table++)
        {
            await links[0].DoAsync($"new dice size={seats} game=big");
            await Task.WhenAll(
                links.Select(async link =>
                {
                    await link.SendAsync("G big | P join request");
                    string seed = (await link.ReadUntilAsync("P seed "))[^SharedText.Length..];
                    string secret = System.Security.Cryptography.RandomNumberGenerator.GetHexString(
                        DiceOutcome.UsertextDigits
                    );
                    await link.SendAsync($"digest reveal {HashKind.Sha256.Digest(seed, secret)}");
                    await link.ReadUntilAsync("P size ");
                    await link.SendAsync($"digest request all\nusertext reveal {secret}");
                    await link.ReadUntilAsync("P finish fair");
                })
            );
        }

        double cost = (server.Cpu - cpu).TotalMicroseconds / links.Sum(link => link.LinesRead);
        Array.ForEach(links, link => link.Dispose());
        return cost;
    }

    private static async Task<bool> MeasureVerifyAsync()
    {
        var (small, large) = (await VerifySecondsAsync(10_000), await VerifySecondsAsync(100_000));
        Console.WriteLine($"verify, as a whole process: {small:F2} s for 10,000 draws and {large:F2} s for 100,000");
        return Report("verify for each draw of those", "µs", small * 100, large * 10);
    }

    private static async Task<double> VerifySecondsAsync(int draws)
    {
        string path = Path.GetTempFileName();
        await File.WriteAllBytesAsync(path, ReceiptOf(draws));
        var runs = new List<double>();
        for (int run = 0; run < Comparison.Runs; run++)
        {
            var clock = Stopwatch.StartNew();
            using var verify = Process.Start(
                new ProcessStartInfo(Served.Fairdice[0], [Served.Fairdice[1], "verify", path])
                {
                    RedirectStandardOutput = true,
                }
            )!;
            await verify.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
            await verify.WaitForExitAsync();
            runs.Add(
                verify.ExitCode == 0
                    ? clock.Elapsed.TotalSeconds
                    : throw new InvalidOperationException("The receipt did not verify.")
            );
        }

        File.Delete(path);
        return Median(runs);
    }

    private static byte[] ReceiptOf(int draws)
    {
        var table = new Table(new TableSetup("t1", Names.House, new byte[32]));
        var players = ((string[])["a", "b"])
            .Select(name => (Name: name, Secrets: new SecretSource([.. new byte[31], (byte)name[0]])))
            .ToList();
        void Send(string name, TableCommand command) =>
            table.Apply(new TableInput.Command(name, command), DateTimeOffset.UnixEpoch);
        table.Apply(new TableInput.OpenHouse("rolls", Terms.Empty, FillWithBots: false), DateTimeOffset.UnixEpoch);
        string seed = ((TableEvent.Seed)table.History[1]).SharedText;
        players.ForEach(player => Send(player.Name, new TableCommand.JoinRequest()));
        players.ForEach(player =>
            Send(player.Name, new TableCommand.Commit(HashKind.Sha256.Digest(seed, player.Secrets.DrawUsertext(1))))
        );
        for (int draw = 1; draw <= draws; draw++)
        {
            Send("a", new Move("roll", "d6"));
            players.ForEach(player =>
                Send(
                    player.Name,
                    new TableCommand.Share(
                        draw,
                        player.Secrets.DrawUsertext(draw),
                        HashKind.Sha256.Digest(seed, player.Secrets.DrawUsertext(draw + 1))
                    )
                )
            );
        }

        Send("a", new TableCommand.Closing());
        return ReceiptFile.Sign(table.Receipt!, new SigningKey(new byte[32]));
    }
}
