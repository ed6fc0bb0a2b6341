namespace Fairdice.Page.Tests.Support;

/// <summary>A test with a server of its own, and visitors who leave when it ends.</summary>
[Collection(nameof(Chromium))]
public abstract class PageTest(Chromium chromium) : IAsyncLifetime
{
    private readonly List<Visitor> _visitors = [];

    private protected TestServer Server { get; private set; } = null!;

    private protected virtual string Flags => "";

    private protected virtual Uri Address => Server.Http;

    public async Task InitializeAsync() => Server = await TestServer.StartAsync(Flags);

    public async Task DisposeAsync()
    {
        await using (Server)
        {
            await Task.WhenAll(_visitors.Select(visitor => visitor.DisposeAsync().AsTask()));
        }
    }

    private protected async Task<Visitor> VisitAsync(string path = "", Func<IPage, Task>? prepare = null)
    {
        _visitors.Add(await Visitor.ArriveAsync(chromium, Address, path, prepare));
        return _visitors[^1];
    }

    /// <summary>A person on raw TCP, in seat 1 of a new table called <c>t</c>.</summary>
    private protected async Task<RawClient> TelnetOpensAsync(string rulesAndTerms)
    {
        var telnet = await Server.ConnectAsync();
        Assert.Contains("G t | P id 1", await telnet.AskAsync("login tom", $"new {rulesAndTerms} game=t", "join t"));
        return telnet;
    }

    /// <summary>Alice follows an invitation to the table <c>t</c>, and takes a seat.</summary>
    private protected async Task<Visitor> AliceSitsAsync(Middleman? middleman = null)
    {
        var alice = await VisitAsync("table/t", middleman is null ? null : middleman.AttachAsync);
        await alice.SitAsync("alice");
        return alice;
    }
}
