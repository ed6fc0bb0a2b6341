using System.Net;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Cluster;

/// <summary>
/// PostgreSQL in place of SQLite and, on top of that, many nodes. Without these flags none of their code is even
/// loaded.
/// </summary>
internal sealed class ClusterFeature : Feature
{
    public const int PortOffset = 5;

    public static Setting<string?> Database { get; } =
        Setting.Text(
            "database",
            "CONNECTION",
            "Keep everything in this PostgreSQL database instead of the data folder."
        );

    public static Setting<string?> Redis { get; } =
        Setting.Text(
            "cluster",
            "REDIS",
            "With --database: be one node of the cluster that meets at this Redis server."
        );

    public static Setting<int?> Port { get; } =
        Setting.OptionalNumber(
            "cluster-port",
            $"The port on which nodes talk to each other. By default, --port + {PortOffset}.",
            0,
            ushort.MaxValue
        );

    public static Setting<IPAddress?> Address { get; } =
        new(
            "cluster-address",
            "ADDRESS",
            "The private address on which nodes talk to each other. By default, --bind.",
            null,
            CoreSettings.Bind.Parse
        );

    public override IEnumerable<Setting> Settings => [Database, Redis, Port, Address];

    public override void AddServices(IServiceCollection services, ServerSettings settings)
    {
        bool isCluster = settings.Get(Redis) is not null;
        if (settings.Get(Database) is { } connection)
        {
            AddDatabase(services, connection, isCluster);
        }

        if (isCluster)
        {
            ClusterSetup.Add(
                services,
                settings.IsGiven(Database)
                    ? settings
                    : throw new PlainException("--cluster needs --database, since the nodes share one.")
            );
        }
    }

    private static void AddDatabase(IServiceCollection services, string connection, bool isShared) =>
        services.AddSingleton<IStore>(_ => new PostgresStore(new PostgresDatabase(connection, isShared)));
}
