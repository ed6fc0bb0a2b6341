using System.Data.Common;
using System.Text.Json;
using Fairdice.Host.Live.Admin;
using Fairdice.Host.Operations;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>What other nodes can ask of this one.</summary>
internal sealed class NodeService(
    GrainId id,
    Silo silo,
    ILoggerFactory logs,
    Troubles troubles,
    Rejoins rejoins,
    IServiceProvider services
) : GrainService(id, silo, logs), INodeService
{
    private readonly Dictionary<SiloAddress, (long Number, Task Taken)> _lastBatch = [];

    // Both need the grain factory, which is not there yet when Orleans makes this service.
    private Connections Connections => field ??= services.GetRequiredService<Connections>();

    private Mailroom Mailroom => field ??= services.GetRequiredService<Mailroom>();

    public Task DeliverAsync(SiloAddress sender, long batch, Mail[] mail)
    {
        var last = _lastBatch.GetValueOrDefault(sender);
        if (batch > last.Number)
        {
            // Doors go on from here, and must not do so on this service's own scheduler.
            last = _lastBatch[sender] = (batch, Task.Run(() => Mailroom.Take(sender, mail)));
        }

        return last.Taken;
    }

    public Task<Listener[]> ListenersAsync(string game) => Task.FromResult(Connections.ListeningTo(game));

    // The steward may block, and the mail must not wait for it.
    public Task<string> ObeyAsync(OrderKind kind, string argument) =>
        Task.Run(() =>
        {
            string node = $"{services.GetRequiredService<Nodes>().Self.Endpoint}";
            try
            {
                return JsonSerializer.Serialize(
                    services.GetRequiredService<Steward>().Obey(new NodeOrder(kind, argument), node)
                );
            }
            catch (DbException problem)
            {
                throw new IOException(problem.Message);
            }
        });

    public Task<NodeHealth> HealthAsync()
    {
        if (troubles.Current.Contains(Trouble.NodeIsStopping))
        {
            return Task.FromResult(NodeHealth.Stopping);
        }

        if (troubles.StopPlay)
        {
            return Task.FromResult(NodeHealth.Troubled);
        }

        return Task.FromResult(rejoins.AreSlow ? NodeHealth.Replaying : NodeHealth.Well);
    }
}
