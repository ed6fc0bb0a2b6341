using System.Data.Common;
using System.Text.Json;
using Fairdice.Host.Live.Admin;
using Fairdice.Host.Operations;
using Fairdice.Host.Output;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>Takes the grains' mail on this node, and hands it to the connections.</summary>
internal sealed class NodeService(
    GrainId id,
    Silo silo,
    ILoggerFactory logs,
    Troubles troubles,
    IServiceProvider services
) : GrainService(id, silo, logs), INodeService
{
    private readonly Dictionary<SiloAddress, long> _lastBatch = [];
    private readonly ILogger _log = logs.CreateLogger<NodeService>();

    // Both need the grain factory, which is not there yet when Orleans makes this service.
    private Connections Connections => field ??= services.GetRequiredService<Connections>();

    private ClusterRooms Rooms => field ??= services.GetRequiredService<ClusterRooms>();

    public Task DeliverAsync(SiloAddress sender, long batch, Mail[] mail)
    {
        if (_lastBatch.GetValueOrDefault(sender) >= batch)
        {
            return Task.CompletedTask;
        }

        _lastBatch[sender] = batch;
        var written = new HashSet<IClient>();
        foreach (var item in mail)
        {
            var connection = item is RoomMail ? null : Connections.Find(item.Connection);
            try
            {
                if (item is RoomMail room)
                {
                    Rooms.Deliver(room);
                }
                else if (connection is not null)
                {
                    written.Add(connection.Caller.Client);
                    connection.Deliver(item);
                }
            }
            catch (Exception bug)
            {
                _log.ConnectionFaulted(bug);
                connection?.Caller.Client.Close(CloseReason.Faulted);
            }
        }

        foreach (var client in written)
        {
            client.Flush();
        }

        return Task.CompletedTask;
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

    public Task<bool> CanPlayAsync() => Task.FromResult(!troubles.StopPlay);
}
