using Fairdice.ClientLib;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Tests.Cluster;

/// <summary>Real server processes on one fresh database.</summary>
internal sealed class TestCluster : IDisposable
{
    public TestDatabase Database { get; } = new();

    public List<ServerProcess> Nodes { get; } = [];

    public static async Task<TestCluster> StartAsync(int nodes)
    {
        var cluster = new TestCluster();
        await cluster.AddNodesAsync(nodes);
        return cluster;
    }

    /// <summary>Orleans runs on the same clock as the tables, and cannot start on one that stands still.</summary>
    public static Task<TestServer> StartInProcessAsync(TestDatabase database, string flags = "") =>
        TestServer.StartAsync($"database={database.Connection} cluster=on {flags}", services =>
            services.AddSingleton(TimeProvider.System)
        );

    public async Task AddNodesAsync(int count)
    {
        for (int added = 0; added < count; added++)
        {
            Nodes.Add(await ServerProcess.StartAsync("--database", Database.Connection, "--cluster", "on"));
        }
    }

    /// <summary>A client that prefers one node and knows them all.</summary>
    public Task<FairdiceClient> ConnectAsync(string name, int node, Transcript? transcript = null) =>
        FairdiceClient.ConnectAsync(
            new ClientOptions
            {
                Server = string.Join(',', Nodes.Skip(node).Concat(Nodes.Take(node)).Select(each => each.TextAddress)),
                Name = name,
                Transcript = transcript,
            }
        );

    public async Task<int> CountOpenTablesAsync(int node)
    {
        using var http = new HttpClient();
        string metrics = await http.GetStringAsync($"http://{Nodes[node].AddressOf("http")}/metrics");
        return Protocol
            .Decimals.Read(
                metrics
                    .Split('\n')
                    .Single(line => line.StartsWith("fairdice_tables_open ", StringComparison.Ordinal))
                    .Split(' ')[1]
            )!
            .Value;
    }

    public void Dispose()
    {
        Nodes.ForEach(node => node.Dispose());
        Database.Dispose();
    }
}
