namespace Fairdice.Page.Tests.Support;

/// <summary>The system's Chromium, started once for all of the tests.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class Chromium : IAsyncLifetime, ICollectionFixture<Chromium>
{
    /// <summary>A name for loopback that is not a secure context, as a friend's laptop is not.</summary>
    internal const string OtherMachine = "living-room.test";

    private static readonly string[] Flags =
    [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        "--no-proxy-server",
        $"--host-resolver-rules=MAP {OtherMachine} 127.0.0.1",
    ];

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    internal static float PatienceMs => (float)Patience.Limit.TotalMilliseconds;

    internal IBrowser Browser =>
        _browser ?? throw new SkipException("No Chromium is on the PATH, and CHROMIUM_PATH does not name one.");

    public async Task InitializeAsync()
    {
        if (
            (
                Environment.GetEnvironmentVariable("CHROMIUM_PATH")
                ?? Programs.Find("chromium", "chromium-browser", "google-chrome", "chrome")
            ) is
            { } path
        )
        {
            SetDefaultExpectTimeout(PatienceMs);
            _playwright = await Playwright.CreateAsync();
            _browser = await _playwright.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = path,
                    Args = Flags,
                    Timeout = PatienceMs,
                }
            );
        }
    }

    public async Task DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }
}
