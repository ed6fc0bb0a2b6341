using System.Diagnostics;
using Fairdice.Bench.Processes;

namespace Fairdice.Bench.Speed;

/// <summary>How long one group waits for a roll on a server that has nothing else to do.</summary>
internal sealed class QuietRoll : Measurement
{
    private const int Rolls = 300;

    // Long enough for every thread to go to sleep, as it does between people's rolls.
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    public override string Name => "latency";

    public override string Summary => "one roll at a time on a quiet server, from its first, beside boardgame.io";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        // The first pass warms up this process, and not the servers.
        foreach (bool prints in (bool[])[false, true])
        {
            int rolls = prints ? Rolls : 5;
            string[] rows =
            [
                await MeasureAsync("rolls", rolls, await Served.FairdiceAsync(), server =>
                    FairdiceGroups.RollsAsync(server["text"], server["text"], 0)
                ),
                await MeasureAsync("tray", rolls, await Served.FairdiceAsync(), server =>
                    FairdiceGroups.TrayAsync(server["text"], 0)
                ),
                await MeasureAsync("boardgame.io", rolls, await Served.NodeAsync("boardgame.js"), server =>
                    PeerGroups.BoardgameAsync(server, 0)
                ),
            ];
            Array.ForEach(prints ? rows : [], Console.WriteLine);
        }

        return true;
    }

    private static async Task<string> MeasureAsync(
        string name,
        int rolls,
        Served server,
        Func<Served, Task<Member[]>> open
    )
    {
        using (server)
        {
            using var load = await TurnTaking.OpenAsync([server], _ => open(server), hearsOwn: true, count: 1);
            var waits = new List<double>();
            while (waits.Count < rolls)
            {
                await Task.Delay(Pause);
                waits.Add((await load.RunAsync(turns: 1)).P50Milliseconds);
            }

            double p99 = waits.Order().ElementAt(rolls * 99 / 100);
            return $"{name, -14} the first {waits[0]:F1} ms   p50 {Median(waits):F2} ms   p99 {p99:F1} ms";
        }
    }
}

/// <summary>How long a person waits for the program itself.</summary>
internal sealed class Launch : Measurement
{
    private const int Runs = 7;

    public override string Name => "launch";

    public override string Summary =>
        "launch to `ready`, to a first roll in `fairdice play`, and to `fairdice verify`'s verdict";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory();
        using var server = await Served.FairdiceAsync();
        var (serve, play, verify) = (new List<double>(), new List<double>(), new List<double>());
        for (int run = 0; run < Runs; run++)
        {
            await server.RestartAsync();
            serve.Add(server.StartTime.TotalMilliseconds);
        }

        for (int run = 0; run < Runs; run++)
        {
            string receipt = Path.Combine(folder.FullName, $"{run}.json");
            play.Add(
                await TimeAsync("You roll", ["play", "rolls", "--server", $"{server["text"]}", "--receipt", receipt])
            );
            verify.Add(await TimeAsync("", ["verify", receipt]));
        }

        folder.Delete(recursive: true);
        Console.WriteLine($"serve {Median(serve):F0} ms   play {Median(play):F0} ms   verify {Median(verify):F0} ms");
        return true;
    }

    /// <summary>The milliseconds until the program prints a line that holds some text.</summary>
    private static async Task<double> TimeAsync(string awaited, string[] arguments)
    {
        long began = Stopwatch.GetTimestamp();
        using var program = Process.Start(
            new ProcessStartInfo(Served.Fairdice[0], [Served.Fairdice[1], .. arguments])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                Environment = { ["FAIRDICE_KNOWN_SERVERS"] = "off" },
            }
        )!;
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(20));
        await program.StandardInput.WriteLineAsync("roll d6");
        while (
            await program.StandardOutput.ReadLineAsync(patience.Token) is { } line
            && !line.Contains(awaited, StringComparison.Ordinal)
        ) { }

        double milliseconds = Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        program.StandardInput.Close();
        await program.StandardOutput.ReadToEndAsync();
        await program.WaitForExitAsync();
        return program.ExitCode == 0 ? milliseconds : throw new InvalidOperationException($"{arguments[0]} failed.");
    }
}
