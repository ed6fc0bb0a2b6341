using Fairdice.Host.Cluster;
using Microsoft.Extensions.DependencyInjection;
using Orleans;
using Orleans.Core.Internal;

namespace Fairdice.Host.Tests.Cluster;

/// <summary>
/// When a node dies, Orleans also deactivates grains on nodes that live. These tests order that directly, with nobody
/// calling afterwards.
/// </summary>
[Collection(nameof(ClusterTests))]
public sealed class DeactivationTests
{
    [SkippableFact]
    public async Task A_deactivated_table_still_meets_its_deadline()
    {
        using var database = new TestDatabase();
        await using var node = await TestCluster.StartInProcessAsync(database);
        using var idler = await node.ConnectAsync();
        await idler.SendAsync("new rolls size=1 game=quiet hold=3", "join request trust");
        await idler.ReadUntilAsync("result 0");

        await DeactivateAsync<IGameGrain>(node, "quiet");

        Assert.StartsWith("G quiet | P finish fair", (await idler.ReadUntilAsync("finish"))[^1]);
    }

    [SkippableFact]
    public async Task A_member_who_only_listens_is_welcomed_back_into_a_deactivated_room()
    {
        using var database = new TestDatabase();
        await using var node = await TestCluster.StartInProcessAsync(database);
        using var listener = await node.ConnectAsync();
        using var visitor = await node.ConnectAsync();
        await listener.SendAsync("room lounge");
        await listener.ReadUntilAsync("Welcome");

        await DeactivateAsync<IRoomGrain>(node, "lounge");

        await listener.ReadUntilAsync("Welcome");
        await visitor.AskAsync("room lounge", "send 7");
        Assert.Contains("\"Body\":7", (await listener.ReadUntilAsync("Body"))[^1]);
    }

    private static async Task DeactivateAsync<TGrain>(TestServer node, string key)
        where TGrain : IGrainWithStringKey =>
        await node
            .Services.GetRequiredService<IGrainFactory>()
            .GetGrain<TGrain>(key)
            .AsReference<IGrainManagementExtension>()
            .DeactivateOnIdle();
}
