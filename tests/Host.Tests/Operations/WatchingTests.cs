using Fairdice.Host.Operations;

namespace Fairdice.Host.Tests.Operations;

/// <summary>What the log and the metrics tell an operator.</summary>
public sealed class WatchingTests
{
    [Fact]
    public async Task The_default_log_tells_who_came_and_how_tables_ended()
    {
        await using var server = await TestServer.StartAsync("insecure-seed=1 log-level=information");
        using var ann = await server.ConnectAsync();
        await ann.AskAsync(
            "login ann sesame",
            "play dice",
            "play rolls game=r1",
            "roll d6 for my secret plan",
            "say my secret plan",
            "new topple game=t1",
            "G t1 | P closing"
        );
        await server.AdvanceAsync(TimeSpan.FromSeconds(60));
        await server.AdvanceAsync(TimeSpan.FromSeconds(120));

        const int Stamp = 20;
        await Verify(
            string.Join(
                '\n',
                server
                    .Log.Split('\n', StringSplitOptions.RemoveEmptyEntries)
                    .Select(line => line[Stamp..].Replace(server.DataPath, "DATA"))
            )
        );
    }

    [Fact]
    public async Task A_busy_minute_is_summed_up_and_not_listed()
    {
        await using var server = await TestServer.StartAsync("log-level=information");
        using var ann = await server.ConnectAsync();
        await ann.AskAsync([.. Enumerable.Repeat("play dice", 50)]);
        await server.AdvanceAsync(TimeSpan.FromSeconds(60));

        string[] lines = server.Log.Split('\n');
        Assert.Equal(
            ActivityLog.LinesPerMinute,
            lines.Count(line => line.Contains(" ended fair") || line.Contains("guest-1"))
        );
        Assert.Contains(lines, line => line.Contains("tables opened 50") && line.Contains("fair 50"));
    }

    [Fact]
    public async Task Metrics_count_and_time_what_has_happened()
    {
        await using var server = await TestServer.StartAsync();
        using var client = await server.ConnectAsync();
        await client.AskAsync("play dice", "play rolls", "roll d6", "roll d8");

        string[] lines = (await MetricsAsync(server)).Split('\n');

        Assert.Superset(
            new HashSet<string>
            {
                "fairdice_tables_open 1",
                "fairdice_tables_closed_total{verdict=\"fair\"} 1",
                "fairdice_connections 2",
                "fairdice_sessions 1",
                "fairdice_roll_duration_seconds_count 2",
                "fairdice_deadlines_resting 0",
                "# TYPE fairdice_journal_commits_total counter",
            },
            lines.ToHashSet()
        );
        string ValueOf(string name) =>
            lines.Single(line => line.StartsWith($"fairdice_{name} ", StringComparison.Ordinal)).Split(' ')[1];
        Assert.NotEqual("0", ValueOf("journal_commit_duration_seconds_count"));
    }

    [SkippableFact]
    public async Task Promtool_finds_no_fault_with_the_metrics()
    {
        string promtool = OutsideProgram.Require("promtool");
        using var folder = new TemporaryFolder();
        await using var server = await TestServer.StartAsync();
        using var client = await server.ConnectAsync();
        await client.AskAsync("play rolls", "roll d6");
        await File.WriteAllTextAsync(folder["metrics"], await MetricsAsync(server));

        var run = await OutsideProgram.RunAsync([
            "/bin/sh",
            "-c",
            "\"$0\" check metrics < \"$1\"",
            promtool,
            folder["metrics"],
        ]);

        Assert.Equal(new CommandRun(0, "", ""), run);
    }

    private static async Task<string> MetricsAsync(TestServer server)
    {
        using var http = new HttpClient { BaseAddress = server.Http };
        return await http.GetStringAsync("/metrics");
    }
}
