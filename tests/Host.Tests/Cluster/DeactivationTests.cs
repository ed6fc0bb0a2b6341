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
    public async Task After_a_move_a_command_finds_its_table_and_a_follower_still_hears_who_goes()
    {
        using var database = new TestDatabase();
        await using var node = await TestCluster.StartInProcessAsync(database);
        using var ann = await node.ConnectAsync();
        using var bob = await node.ConnectAsync();
        await ann.AskAsync("login ann", "new rolls size=2 game=g", "join request trust");
        await bob.AskAsync("login bob", "G g | P join request trust");
        await ann.AskAsync("presence request follow", "roll d6");

        await DeactivateAsync<IGameGrain>(node, "g");

        Assert.Single(await ann.AskAsync("roll d8"), line => line.Contains("P rolled"));
        await bob.HangUpAsync();
        await ann.ReadUntilAsync("player bob seat=2 state=away");
    }

    [SkippableFact]
    public async Task A_command_that_arrives_again_by_the_short_way_counts_once()
    {
        using var database = new TestDatabase();
        await using var node = await TestCluster.StartInProcessAsync(database);
        using var ann = await node.ConnectAsync();
        await ann.AskAsync("new rolls size=1 game=g", "join request trust", "roll d6");
        var from = Assert.Single(node.Services.GetRequiredService<Connections>().ListeningTo("g")).Connection;
        var roll = new Protocol.Request.AtTable("g", new Protocol.Move("roll", "d8"));
        Task<bool> SendAsync(long ticket) =>
            node.Services.GetRequiredService<Express>().SendAsync(from.Node, from, ticket, roll).InTime();

        Assert.Equal((false, true, false), (await SendAsync(2), await SendAsync(3), await SendAsync(3)));
        Assert.Single(await ann.AskAsync(), line => line.Contains("P rolled"));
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
