using System.Collections.Concurrent;

namespace Fairdice.Page.Tests.Support;

/// <summary>
/// One person's browser. Disposing it fails the test if the page threw, or broke its Content-Security-Policy.
/// </summary>
internal sealed class Visitor : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();
    private readonly IBrowserContext _context;
    private readonly Uri _server;

    private Visitor(IBrowserContext context, Uri server) => (_context, _server) = (context, server);

    public IPage Page { get; private set; } = null!;

    /// <summary>The line that says what is happening at a table.</summary>
    public ILocator Prompt => Page.Locator(".prompt");

    public ILocator Verdict => Page.Locator(".verdict");

    public string Game => Page.Url[(Page.Url.LastIndexOf('/') + 1)..];

    /// <param name="chromium">The browser.</param>
    /// <param name="server">The page's address.</param>
    /// <param name="path">What follows <c>#/</c>.</param>
    /// <param name="prepare">Runs before the page loads.</param>
    public static async Task<Visitor> ArriveAsync(
        Chromium chromium,
        Uri server,
        string path = "",
        Func<IPage, Task>? prepare = null
    )
    {
        var visitor = new Visitor(
            await chromium.Browser.NewContextAsync(new() { ReducedMotion = ReducedMotion.Reduce }),
            server
        );
        visitor._context.SetDefaultTimeout(Chromium.PatienceMs);
        await visitor.OpenTabAsync(path, prepare);
        return visitor;
    }

    /// <summary>Opens another tab, which becomes <see cref="Page"/>.</summary>
    public async Task OpenTabAsync(string path, Func<IPage, Task>? prepare = null)
    {
        Page = await _context.NewPageAsync();
        Page.PageError += (_, error) => _faults.Enqueue(error);
        Page.Console += (_, message) =>
        {
            if (message.Type == "error" && !message.Text.StartsWith("WebSocket", StringComparison.Ordinal))
            {
                _faults.Enqueue(message.Text);
            }
        };
        await (prepare?.Invoke(Page) ?? Task.CompletedTask);
        await GoAsync(path);
    }

    public Task GoAsync(string path) => Page.GotoAsync($"{_server}#/{path}");

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Page.GetByRole(AriaRole.Textbox, new() { Name = label, Exact = true });

    public Task PressAsync(string button) => Button(button).ClickAsync();

    public Task ChooseAsync(string label, string value) =>
        Page.GetByRole(AriaRole.Combobox, new() { Name = label, Exact = true }).SelectOptionAsync(value);

    public Task SeesAsync(string text) => Expect(Page.Locator("body")).ToContainTextAsync(text);

    /// <summary>
    /// From an invitation, until the server has given the seat or the page has offered a trusting one.
    /// </summary>
    public async Task SitAsync(string name)
    {
        await Field("Your name").FillAsync(name);
        await PressAsync("Take a seat");
        await Page.Locator(".company .own.seated, .prompt, .verdict").First.WaitForAsync();
    }

    /// <summary>One seat's row in the picture of fairness, as a screen reader has it.</summary>
    public Task SeesStepsAsync(string name, params string[] steps) =>
        Expect(Page.Locator(".picture tbody tr").Filter(new() { HasText = name }).Locator("td")).ToHaveTextAsync(steps);

    /// <summary>
    /// Waits for the page's own approval, then saves the receipt and has <c>fairdice verify</c> agree.
    /// </summary>
    public async Task<string> HoldsCheckedReceiptAsync(string approval = "Fair game, receipt checked")
    {
        await Expect(Verdict).ToContainTextAsync(approval);
        var download = await Page.RunAndWaitForDownloadAsync(() => PressAsync("Save it"));
        string path = await download.PathAsync();
        var verified = await CommandRun.OfAsync("verify", path);
        Assert.True(verified.ExitCode == 0, verified.Out + verified.Error);
        return await File.ReadAllTextAsync(path);
    }

    public async ValueTask DisposeAsync()
    {
        await _context.CloseAsync();
        Assert.Empty(_faults);
    }
}
