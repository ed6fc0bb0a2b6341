using System.Net;
using Fairdice.Engine.Fairness;
using Fairdice.Host.Doors.Transport.Sockets;
using Fairdice.Host.Live.Admin;
using Fairdice.Host.Live.Relay;
using Fairdice.Host.Live.Sessions;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans;
using Orleans.Configuration;
using Orleans.Hosting;
using Orleans.Runtime;

namespace Fairdice.Host.Cluster;

/// <summary>Starts Orleans, and puts its grains behind the interfaces that the doors use.</summary>
internal static class ClusterSetup
{
    /// <summary>How long one call between nodes may take before it is tried again.</summary>
    public static readonly TimeSpan CallTimeout = TimeSpan.FromSeconds(5);

    public static void Add(IServiceCollection services, ServerSettings settings)
    {
        var address = AddressOf(settings);
        services.AddOrleans(silo =>
            silo.ConfigureEndpoints(address.Address, address.Port, gatewayPort: 0).AddGrainService<NodeService>()
        );
        services.AddSingleton<IMembershipTable, Membership>();
        if (NodeTls.IsOn(settings))
        {
            services.AddOptions<SiloConnectionOptions>().Configure<PostgresDatabase>(NodeTls.Configure);
        }

        // Servers with different databases have different keys, and so never mistake each other for their own cluster.
        services
            .AddOptions<ClusterOptions>()
            .Configure<SigningKey>(
                (cluster, key) => cluster.ClusterId = cluster.ServiceId = $"fairdice-{key.PublicKey[..16]}"
            );
        services.Configure<SiloMessagingOptions>(messaging =>
            messaging.ResponseTimeout = messaging.ResponseTimeoutWithDebugger = CallTimeout
        );
        services.Configure<GrainCollectionOptions>(collection => collection.CollectionAge = TimeSpan.FromMinutes(2));
        services.Configure<ClusterMembershipOptions>(membership =>
        {
            // A dead node is found in about ten seconds, which leaves twenty of the promised thirty for its tables to
            // finish.
            membership.ProbeTimeout = TimeSpan.FromSeconds(2.5);
            membership.NumMissedProbesLimit = 3;
            membership.NumVotesForDeathDeclaration = 1;

            // A silent node refuses no probe, and Orleans would wait up to ten seconds on each.
            membership.MaxProbeTimeout = TimeSpan.FromSeconds(5);
            membership.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(5);
            membership.TableRefreshTimeout = TimeSpan.FromSeconds(5);
        });

        services.AddSingleton<IFatalErrorHandler, FatalErrors>();
        services.AddSingleton(provider => ((PostgresStore)provider.GetRequiredService<IStore>()).Database);
        services
            .AddSingleton<ClusterDatabase>()
            .AddSingleton<ClusterIndex>()
            .AddSingleton<SessionRows>()
            .AddSingleton<Nodes>()
            .AddSingleton<Connections>()
            .AddSingleton<GameHosts>()
            .AddSingleton<Express>()
            .AddSingleton<Rejoins>()
            .AddSingleton<Mailroom>();
        services
            .AddSingleton<ITables, ClusterTables>()
            .AddKeyedSingleton<ISessions, ClusterSessions>(WatchedSessions.Inner);
        services.AddSingleton<IFleet, ClusterFleet>();
        services
            .AddSingleton<ClusterRooms>()
            .AddSingleton<IRooms>(provider => provider.GetRequiredService<ClusterRooms>());
        services.AddHostedService<Upkeep>().AddHostedService<NodeWatch>();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(12));
    }

    private static IPEndPoint AddressOf(ServerSettings settings)
    {
        var address = settings.Get(ClusterFeature.Address) ?? settings.Get(CoreSettings.Bind);
        if (address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any))
        {
            throw new PlainException(
                "With that --bind, name this node's address on the private network with --cluster-address."
            );
        }

        // Orleans must be told its port, so a free one is found by binding it for a moment; that also reports one in
        // use plainly.
        int firstPort = settings.Get(CoreSettings.Port);
        int port = settings.Get(ClusterFeature.Port) ?? (firstPort == 0 ? 0 : firstPort + ClusterFeature.PortOffset);
        using var probe = SocketListener.Bind(new IPEndPoint(address, port));
        return (IPEndPoint)probe.LocalEndPoint!;
    }
}
