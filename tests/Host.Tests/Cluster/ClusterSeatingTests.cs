using Fairdice.Host.Tests.Binary;

namespace Fairdice.Host.Tests.Cluster;

[Collection(nameof(ClusterTests))]
public sealed class ClusterSeatingTests
{
    [SkippableFact]
    public async Task A_host_on_another_node_is_asked_only_while_there_and_a_binary_player_gets_the_name_back()
    {
        using var cluster = await TestCluster.StartAsync(nodes: 2);
        using var absent = await cluster.Nodes[0].ConnectAsync();
        await absent.AskAsync("G trap | P opening", "limit host", "set admit all", "rules topple");
        await absent.HangUpAsync();
        using var host = await cluster.Nodes[0].ConnectAsync();
        await host.AskAsync("G t1 | P opening", "limit host", "rules topple");

        foreach (var door in ((int[])[1, 0]).Select(node => cluster.Nodes[node].AddressOf("binary")))
        {
            using var first = await BytePeer.ConnectAsync(door);
            using var second = await BytePeer.ConnectAsync(door);
            await first.SendAsync([0x44]);
            byte[] accepted = await first.ReadAsync(3);
            await second.SendAsync([0x22, .. accepted[1..]]);
            await first.SendAsync([3, .. "ann"u8]);

            Assert.Equal("G t1 | P join request ann", (await host.ReadUntilAsync("join request"))[^1]);
            await host.SendAsync("G t1 | P join respond yes ann");
            await first.ReadAsync(4);
            await second.SendAsync([0]);
            await first.ReadToEndAsync();
        }
    }
}
