using System.Net;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Postgres;
using Microsoft.Extensions.DependencyInjection;

namespace Fairdice.Host.Cluster;

internal enum ClusterFlag
{
    Off,
    On,

    /// <summary>On, as release 1.0 had it written. Its nodes met at a Redis server.</summary>
    NamesRedis,
}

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

    public static Setting<ClusterFlag> Cluster { get; } =
        new("cluster", "on|off", "With --database: be one of the nodes that share it.", "off", ReadFlag);

    public static Setting<string> Tls { get; } =
        Setting.Choice("cluster-tls", "Whether nodes use mutual TLS, under a key in the database.", "on", "off");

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

    public override IEnumerable<Setting> Settings => [Database, Cluster, Tls, Port, Address];

    public override void AddServices(IServiceCollection services, ServerSettings settings)
    {
        bool isCluster = settings.Get(Cluster) != ClusterFlag.Off;
        if (settings.Get(Database) is { } connection)
        {
            AddDatabase(services, connection, isCluster);
        }
        else if (isCluster)
        {
            throw new PlainException("--cluster needs --database, since the nodes share one.");
        }

        if (isCluster)
        {
            ClusterSetup.Add(services, settings);
        }
    }

    // A Redis address may hold a password, so it is never refused: a refusal would quote it.
    private static ClusterFlag ReadFlag(string text) =>
        text.Trim().ToLowerInvariant() switch
        {
            "off" or "no" or "false" or "0" => ClusterFlag.Off,
            "on" or "yes" or "true" or "1" => ClusterFlag.On,
            _ => ClusterFlag.NamesRedis,
        };

    private static void AddDatabase(IServiceCollection services, string connection, bool isShared) =>
        services.AddSingleton<IStore>(_ => OpenStore(connection, isShared));

    private static PostgresStore OpenStore(string connection, bool isShared)
    {
        var database = new PostgresDatabase(connection, isShared);
        try
        {
            PostgresOrigin.BeginServing(database);
            return new PostgresStore(database);
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }
}
