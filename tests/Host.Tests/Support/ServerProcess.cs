using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Fairdice.Host.Server;

namespace Fairdice.Host.Tests.Support;

/// <summary>The real <c>fairdice serve</c> in a process of its own, for tests that kill it. It comes back on the same ports.</summary>
internal sealed class ServerProcess : IDisposable
{
    // Below the range that the system gives to outgoing connections, so that none of them takes a port while the server is down.
    private const int FirstPort = 23_000;
    private const int Blocks = 900;
    private const int PortsInBlock = 10;

    private static int s_nextBlock = Environment.ProcessId * 37;

    private readonly TemporaryFolder _folder = new();
    private readonly Dictionary<string, IPEndPoint> _addresses = [];
    private readonly string[] _arguments;
    private Process _process = null!;
    private Task<string> _errors = null!;

    private ServerProcess(string[] flags) =>
        _arguments = ["serve", "--data", DataPath, "--port", $"{FreePorts()}", .. flags];

    public string DataPath => _folder["data"];

    public int Id => _process.Id;

    public string TextAddress => AddressOf("text").ToString();

    /// <summary>The command that runs <c>fairdice</c>, word by word.</summary>
    public static string[] Program =>
        [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", typeof(RunningServer).Assembly.Location];

    public static async Task<ServerProcess> StartAsync(params string[] flags)
    {
        var server = new ServerProcess(flags);
        await server.StartAgainAsync();
        return server;
    }

    public IPEndPoint AddressOf(string door) => _addresses[door];

    public Task<RawClient> ConnectAsync() => RawClient.ConnectAsync(AddressOf("text"));

    /// <summary><c>kill -9</c>.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public async Task SignalAsync(string signal)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{signal} {Id}"]);
        await kill.WaitForExitAsync();
    }

    public async Task<(int ExitCode, string Log)> WaitForExitAsync()
    {
        await _process.WaitForExitAsync().InTime();
        return (_process.ExitCode, await _errors);
    }

    public Task KillAndRestartAsync()
    {
        Kill();
        return StartAgainAsync();
    }

    public async Task StartAgainAsync()
    {
        _process?.Dispose();
        _process = Process.Start(
            new ProcessStartInfo(Program[0], [Program[1], .. _arguments])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            }
        )!;
        _errors = _process.StandardError.ReadToEndAsync();
        while (await _process.StandardOutput.ReadLineAsync().InTime() is var line && line != "ready")
        {
            string[] words = line?.Split(' ')
                ?? throw new InvalidOperationException($"The server did not start: {await _errors}");
            _addresses[words[1]] = IPEndPoint.Parse(words[2]);
        }
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        _folder.Dispose();
    }

    private static int FreePorts()
    {
        while (true)
        {
            int first = FirstPort + (Math.Abs(Interlocked.Increment(ref s_nextBlock) % Blocks) * PortsInBlock);
            try
            {
                foreach (int port in Enumerable.Range(first, PortsInBlock))
                {
                    using var probe = new TcpListener(IPAddress.Loopback, port);
                    probe.Start();
                }

                return first;
            }
            catch (SocketException)
            {
                // Another test run has this block.
            }
        }
    }
}
