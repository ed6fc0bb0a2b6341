using System.Diagnostics;
using Fairdice.Bench.Processes;
using Fairdice.ClientLib;
using Fairdice.Protocol;
using Microsoft.Playwright;

namespace Fairdice.Bench.Speed;

/// <summary>
/// From the last player's request for a seat until all four see their hands, at a real server on this machine.
/// </summary>
internal sealed class BlindDeal : Measurement
{
    private const int Players = 4;
    private const int WarmUps = 3;
    private const int Deals = 11;

    // All four share one tab, and so one thread, which four browsers would not have to.
    private const string DealInPage = """
        async (players) => {
          const { connect } = await import('/clients/js/index.js');
          const address = `ws://${location.host}/ws`;
          const [first, ...others] = await Promise.all(Array.from({ length: players }, () => connect(address)));
          const tables = [await first.create('take5', { deal: 'blind', size: players })];
          let start;
          for (const client of others) {
            start = performance.now();
            tables.push(await client.join(tables[0].view.name));
          }
          await Promise.all(tables.map((table) => table.until(() => table.awaitsMove)));
          const milliseconds = performance.now() - start;
          [first, ...others].forEach((client) => client.close());
          return milliseconds;
        }
        """;

    public override string Name => "blind";

    public override string Summary => "a four-player blind deal of Take 5, in C# and in the Chromium at CHROMIUM_PATH";

    public override async Task<bool> RunAsync(string[] arguments)
    {
        using var server = await Served.FairdiceAsync();
        bool isQuickInCSharp = await MeasureAsync("C#", target: 300, () => DealAsync($"{server["text"]}"));

        using var playwright = await Playwright.CreateAsync();
        string chromium = Environment.GetEnvironmentVariable("CHROMIUM_PATH") ?? "/usr/bin/chromium";
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var page = await browser.NewPageAsync();
        await page.GotoAsync($"http://{server["http"]}/");
        bool isQuickInPage = await MeasureAsync("Chromium", target: 1000, () =>
            page.EvaluateAsync<double>(DealInPage, Players)
        );
        return isQuickInCSharp && isQuickInPage;
    }

    private static async Task<bool> MeasureAsync(string client, int target, Func<Task<double>> deal)
    {
        var times = new List<double>();
        while (times.Count < WarmUps + Deals)
        {
            times.Add(await deal());
        }

        var warm = times[WarmUps..];
        Console.WriteLine(
            $"{client}: median {Median(warm):F0} ms of {Deals} deals (target {target}), slowest {warm.Max():F0}, the very first {times[0]:F0}"
        );
        return Median(warm) <= target;
    }

    private static async Task<double> DealAsync(string address)
    {
        var clients = await Task.WhenAll(
            Enumerable
                .Range(0, Players)
                .Select(_ => FairdiceClient.ConnectAsync(new ClientOptions { Server = address }))
        );
        string game = await clients[0].NewTableAsync("take5", $"deal=blind size={Players}");
        var seats = new List<Seat>();
        var clock = new Stopwatch();
        foreach (var client in clients)
        {
            clock.Restart();
            seats.Add(await client.JoinAsync(game));
        }

        await Task.WhenAll(
            seats.Select(seat => seat.Events.FirstAsync(line => line is TableEvent.GameLine { Verb: "deal" }).AsTask())
        );
        clock.Stop();
        await Task.WhenAll(clients.Select(client => client.DisposeAsync().AsTask()));
        return clock.Elapsed.TotalMilliseconds;
    }
}
