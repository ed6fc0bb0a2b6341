using System.Net;
using Fairdice.Host.Cli;

namespace Fairdice.Host.Tests.Support;

/// <summary><c>fairdice guard</c> in this process, on a free port, with a folder of its own for what it saves.</summary>
internal sealed class RunningGuard : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Output _output = new();
    private readonly StringWriter _errors = new();
    private readonly Task<int> _running;

    private RunningGuard(string server, string[] flags)
    {
        string[] arguments = ["guard", "--server", server, "--port", "0", "--receipts", Saved, "--evidence", Saved];
        var terminal = new Terminal(() => Stream.Null, _output, _errors, _ => null);
        _running = Task.Run(() => CommandLine.RunAsync([.. arguments, .. flags], terminal, _stop.Token));
    }

    public string Address => _output.ToString().Split('\n')[0].Trim()["listening text ".Length..];

    public string Saved => _folder["saved"];

    public static async Task<RunningGuard> StartAsync(string server, params string[] flags)
    {
        var guard = new RunningGuard(server, flags);
        await Task.WhenAny(guard._output.Ready.Task, guard._running).InTime();
        Assert.False(guard._running.IsCompleted, guard._errors.ToString());
        return guard;
    }

    /// <summary>Connects, and reads past the greeting.</summary>
    public async Task<RawClient> ConnectAsync()
    {
        var client = await ConnectUngreetedAsync();
        await client.AskAsync();
        return client;
    }

    public Task<RawClient> ConnectUngreetedAsync() => RawClient.ConnectAsync(IPEndPoint.Parse(Address));

    public async Task<CommandRun> StopAsync()
    {
        await _stop.CancelAsync();
        return new CommandRun(await _running.InTime(), _output.ToString(), _errors.ToString());
    }

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        _stop.Dispose();
        _output.Dispose();
        _errors.Dispose();
        _folder.Dispose();
    }

    private sealed class Output : StringWriter
    {
        public TaskCompletionSource Ready { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override async Task WriteLineAsync(string? value)
        {
            await base.WriteLineAsync(value);
            if (value == "ready")
            {
                Ready.SetResult();
            }
        }
    }
}
