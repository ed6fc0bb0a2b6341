using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Fairdice.Bench.Processes;

/// <summary>A server in a process of its own, on loopback, and what that process has used.</summary>
internal sealed class Served : IDisposable
{
    private readonly string[] _command;
    private readonly string? _data;
    private readonly Dictionary<string, IPEndPoint> _addresses = [];
    private Process _process = null!;
    private int _errors;

    private Served(string[] command, string? data = null) => (_command, _data) = (command, data);

    /// <summary>From launch to <c>ready</c>.</summary>
    public TimeSpan StartTime { get; private set; }

    /// <summary>User and system time.</summary>
    public TimeSpan Cpu => Fresh.TotalProcessorTime;

    public long ResidentBytes => Fresh.WorkingSet64;

    public long PeakResidentBytes => Fresh.PeakWorkingSet64;

    /// <summary>How many errors it has logged.</summary>
    public int Errors => _errors;

    public string DataPath => _data!;

    public static string[] Fairdice =>
        [
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            typeof(Host.Server.RunningServer).Assembly.Location,
        ];

    private bool HasSmallHeap { get; init; }

    private bool KeepsData { get; init; }

    private Process Fresh
    {
        get
        {
            _process.Refresh();
            return _process;
        }
    }

    public IPEndPoint this[string door] => _addresses[door];

    /// <summary>
    /// With its defaults, but for any flags. Its data folder is beside the benchmark, since the temporary folder may
    /// not be a disk.
    /// </summary>
    public static Task<Served> FairdiceAsync(params string[] flags) =>
        FairdiceAsync(hasSmallHeap: false, folder: null, flags);

    /// <summary>The same, with a heap of 512 MiB. A data folder that is named is kept afterwards.</summary>
    public static Task<Served> OnSmallHeapAsync(string? folder = null, params string[] flags) =>
        FairdiceAsync(hasSmallHeap: true, folder, flags);

    private static Task<Served> FairdiceAsync(bool hasSmallHeap, string? folder, string[] flags)
    {
        string data = folder ?? Path.Combine(AppContext.BaseDirectory, $"data-{Guid.NewGuid():N}");
        return new Served(
            [.. Fairdice, "serve", "--port", "0", "--data", data, "--log-level", "warning", .. flags],
            data
        )
        {
            HasSmallHeap = hasSmallHeap,
            KeepsData = folder is not null,
        }.StartAsync();
    }

    public static Task<Served> NodeAsync(string script)
    {
        string peers = Path.GetFullPath(Path.Combine(AppContext.BaseDirectory, "../../../peers"));
        return Directory.Exists(Path.Combine(peers, "node_modules"))
            ? new Served(["node", Path.Combine(peers, script)]).StartAsync()
            : throw new InvalidOperationException("Install the peers first: npm ci --prefix bench/peers");
    }

    public static async Task<Served> NatsAsync()
    {
        var address = new IPEndPoint(IPAddress.Loopback, FreePort());
        var nats = new Served(["nats-server", "--addr", "127.0.0.1", "--port", $"{address.Port}"])
        {
            _addresses = { ["nats"] = address },
        };
        nats._process = Process.Start(
            new ProcessStartInfo(nats._command[0], nats._command[1..]) { RedirectStandardError = true }
        )!;
        while (
            await nats._process.StandardError.ReadLineAsync() is { } line
            && !line.Contains("Server is ready", StringComparison.Ordinal)
        ) { }

        return nats;
    }

    public static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary><c>kill -9</c>, and the same command again.</summary>
    public Task RestartAsync(Action? whileDown = null)
    {
        Kill();
        whileDown?.Invoke();
        return StartAsync();
    }

    /// <summary>SIGTERM, and the same command again once it has exited.</summary>
    public async Task StopAndRestartAsync()
    {
        Tool.Signal("TERM", $"{_process.Id}");
        await _process.WaitForExitAsync();
        await RestartAsync();
    }

    public async Task<double> MetricAsync(string name)
    {
        using var http = new HttpClient();
        string[] lines = (await http.GetStringAsync(new Uri($"http://{this["http"]}/metrics"))).Split('\n');
        string line = lines.Single(line => line.StartsWith($"fairdice_{name} ", StringComparison.Ordinal));
        return double.Parse(line.Split(' ')[1], System.Globalization.CultureInfo.InvariantCulture);
    }

    public void Dispose()
    {
        Kill();
        if (!KeepsData && Directory.Exists(_data))
        {
            Directory.Delete(_data, recursive: true);
        }
    }

    private void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private async Task PassOnLogAsync(StreamReader log)
    {
        while (await log.ReadLineAsync() is { } line)
        {
            await Console.Error.WriteLineAsync(line);
            if (line.Split(' ') is [_, _, "ERR" or "FTL", ..])
            {
                Interlocked.Increment(ref _errors);
            }
        }
    }

    private async Task<Served> StartAsync()
    {
        long launched = Stopwatch.GetTimestamp();
        _process = Process.Start(
            new ProcessStartInfo(_command[0], _command[1..])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment =
                {
                    ["NODE_ENV"] = "production",
                    ["DOTNET_GCHeapHardLimit"] = HasSmallHeap ? "0x20000000" : null,
                },
            }
        )!;
        _ = PassOnLogAsync(_process.StandardError);
        while (await _process.StandardOutput.ReadLineAsync() is var line && line != "ready")
        {
            if (
                (line ?? throw new InvalidOperationException($"{_command[1]} did not start.")).Split(' ')
                is ["listening", var door, var address]
            )
            {
                _addresses[door] = IPEndPoint.Parse(address);
            }
        }

        StartTime = Stopwatch.GetElapsedTime(launched);
        return this;
    }
}
