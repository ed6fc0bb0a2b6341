using System.Net;
using Fairdice.ClientLib;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Server;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Fairdice.Host.Tests.Support;

/// <summary>The real server in this process: real sockets and a real database, with a fake clock.</summary>
internal sealed class TestServer : IAsyncDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly StringWriter _log = new();
    private readonly Dictionary<string, string> _flags;
    private readonly Action<IServiceCollection>? _replace;
    private RunningServer _server = null!;

    private TestServer(string flags, Action<IServiceCollection>? replace)
    {
        _flags = new()
        {
            ["port"] = "0",
            ["data"] = DataPath,
            ["log-level"] = "debug",
        };
        foreach (
            string[] pair in flags.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Split('=', 2))
        )
        {
            _flags[pair[0]] = pair[1];
        }

        _replace = replace;
    }

    public FakeTimeProvider Clock { get; } = new(new DateTimeOffset(2026, 1, 1, 0, 0, 0, TimeSpan.Zero));

    public string DataPath => _folder["data"];

    public IServiceProvider Services => _server.Services;

    public string Log
    {
        get
        {
            lock (_log)
            {
                return _log.ToString();
            }
        }
    }

    public string TextAddress => AddressOf("text").ToString();

    public Uri Http => new($"http://{AddressOf("http")}");

    /// <summary>Takes flags as words, such as <c>password=pw max-tables=2</c>. Without <c>insecure-seed</c>, secrets are random.</summary>
    public static async Task<TestServer> StartAsync(string flags = "", Action<IServiceCollection>? replace = null)
    {
        var server = new TestServer(flags, replace);
        await server.StartAgainAsync();
        return server;
    }

    public IPEndPoint AddressOf(string door) => _server.AddressOf(door);

    public Task<RawClient> ConnectAsync() => RawClient.ConnectAsync(AddressOf("text"));

    public Task<FairdiceClient> ConnectClientAsync(string name) =>
        FairdiceClient.ConnectAsync(TextAddress, name).InTime();

    /// <summary>Moves the clock, and waits until whatever that caused has been sent.</summary>
    public Task AdvanceAsync(TimeSpan time)
    {
        Clock.Advance(time);
        return SettleAsync();
    }

    public Task SettleAsync() => Services.GetRequiredService<ITables>().SettleAsync().InTime();

    /// <summary>Stops, lets time pass, and starts on the same data. The ports are new.</summary>
    public async Task RestartAsync(TimeSpan downtime = default)
    {
        await _server.DisposeAsync();
        Clock.Advance(downtime);
        await StartAgainAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        _folder.Dispose();
        Assert.DoesNotContain("hit a bug", Log);
    }

    private async Task StartAgainAsync() =>
        _server = await RunningServer.StartAsync(new ServerSettings(Features.Settings, _flags), _log, services =>
        {
            services.AddSingleton<TimeProvider>(Clock);
            _replace?.Invoke(services);
        });
}
