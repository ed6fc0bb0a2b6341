using System.Text.Json;
using Fairdice.Host.Live.Admin;
using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>
/// Takes the operator's orders to every node. None is sent twice, and a node that does not answer is named.
/// </summary>
internal sealed class ClusterFleet(Nodes nodes) : IFleet
{
    public async Task<IReadOnlyList<NodeReply>> OrderAsync(NodeOrder order) =>
        await Task.WhenAll(nodes.Active.Order().Select(node => OrderAsync(node, order)));

    private async Task<NodeReply> OrderAsync(SiloAddress node, NodeOrder order)
    {
        try
        {
            return JsonSerializer.Deserialize<NodeReply>(await nodes.At(node).ObeyAsync(order.Kind, order.Argument))!;
        }
        catch (Exception problem) when (Nodes.IsPassing(problem))
        {
            return new NodeReply(new NodeRow($"{node.Endpoint}", "does not answer")) { HasAnswered = false };
        }
    }
}
