using System.Net;
using System.Runtime.InteropServices;
using Fairdice.Engine.Fairness;
using Fairdice.Engine.Games;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Doors.Transport.Sockets;
using Fairdice.Host.Doors.Transport.WebSockets;
using Fairdice.Host.Live;
using Fairdice.Host.Live.Admin;
using Fairdice.Host.Live.Seating;
using Fairdice.Host.Live.Sessions;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Fairdice.Host.Operations.Budget;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Fairdice.Host.Storage.Sqlite;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Server;

/// <summary>A running server. This is the one place where its parts are put together.</summary>
internal sealed class RunningServer : IAsyncDisposable
{
    private const int SpareThreads = 16;

    private readonly WebApplication _app;

    private RunningServer(WebApplication app, IReadOnlyList<(string Door, IPEndPoint Address)> addresses)
    {
        _app = app;
        Addresses = addresses;
    }

    public IReadOnlyList<(string Door, IPEndPoint Address)> Addresses { get; }

    public IServiceProvider Services => _app.Services;

    /// <summary>Starts a private server on loopback, with a data folder that goes when it does.</summary>
    public static Task<RunningServer> StartTemporaryAsync(
        IReadOnlyDictionary<string, string>? flags = null,
        KnownGames? games = null
    )
    {
        var given = flags?.ToDictionary() ?? [];
        given["port"] = "0";
        given["log-level"] = "error";
        given["local-admin"] = "off";
        return StartAsync(new ServerSettings(Features.Settings, given), Console.Error, services =>
            services
                .AddSingleton<IStore>(_ => new SqliteStore(DataFolder.OpenTemporary()))
                .AddSingleton(games ?? KnownGames.Standard)
        );
    }

    /// <param name="settings">Its flags.</param>
    /// <param name="log">Where logs go.</param>
    /// <param name="replace">Has the last word on services, such as the clock or the store.</param>
    /// <exception cref="PlainException">A port, a file or a flag cannot be used.</exception>
    public static async Task<RunningServer> StartAsync(
        ServerSettings settings,
        TextWriter log,
        Action<IServiceCollection>? replace = null
    )
    {
        if (settings.IsGiven(CoreSettings.InsecureSeed) && !IPAddress.IsLoopback(settings.Get(CoreSettings.Bind)))
        {
            throw new PlainException(
                "--insecure-seed gives away every secret, so it works only with a loopback --bind."
            );
        }

        // A table's slow work and the store's reads hold a thread each, and the pool is slow to add more by itself.
        ThreadPool.GetMinThreads(out int workers, out int others);
        ThreadPool.SetMinThreads(Math.Max(workers, Environment.ProcessorCount + SpareThreads), others);
        var listening = new Listening(settings);
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(listening.Configure);
        builder.Services.Replace(ServiceDescriptor.Singleton<IConnectionListenerFactory, SocketListener.Factory>());
        builder.Services.AddSingleton(_ => Logging.Create(settings, log)).AddRoutingCore();
        AddCore(builder.Services, settings);
        if (listening.Tls is { } tls)
        {
            builder.Services.AddSingleton(tls).AddSingleton<CertificateWatch>();
            builder.Services.AddHostedService(provider => provider.GetRequiredService<CertificateWatch>());
        }

        foreach (var feature in Features.All)
        {
            feature.AddServices(builder.Services, settings);
        }

        AddLocalTables(builder.Services);
        replace?.Invoke(builder.Services);
        var app = builder.Build();
        try
        {
            await StartAsync(app, listening, settings);
            return new RunningServer(app, listening.Addresses);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    public IPEndPoint AddressOf(string door) => Addresses.First(open => open.Door == door).Address;

    /// <summary>
    /// Until the result is disposed, SIGHUP means "look at the certificate", as it does to other servers.
    /// </summary>
    public IDisposable? ReloadOnHangUp()
    {
        // At a terminal it also means that the window has closed, and a server with no TLS has no other use for it.
        var watch = Services.GetService<CertificateWatch>();
        if (OperatingSystem.IsWindows() || (watch is null && !Console.IsErrorRedirected))
        {
            return null;
        }

        return PosixSignalRegistration.Create(PosixSignal.SIGHUP, signal =>
        {
            signal.Cancel = true;
            watch?.Look();
        });
    }

    /// <summary>Completes when SIGTERM or Ctrl-C has stopped the server.</summary>
    public Task WaitForShutdownAsync(CancellationToken cancellation) => _app.WaitForShutdownAsync(cancellation);

    /// <summary>Tells the clients, commits what is left, and lets go of the store.</summary>
    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private static void AddCore(IServiceCollection services, ServerSettings settings)
    {
        bool isInsecure = settings.IsGiven(CoreSettings.InsecureSeed);
        services.AddSingleton<IStore>(provider =>
            OpenStore(settings, provider.GetRequiredService<ILogger<RunningServer>>())
        );
        services.AddSingleton(provider =>
        {
            byte[] fresh = provider.GetRequiredService<Entropy>().Bytes("signing key");
            return new SigningKey(isInsecure ? fresh : provider.GetRequiredService<IStore>().LoadSigningKey(fresh));
        });
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(5));
        services.AddSingleton(settings);
        services.AddSingleton(TimeProvider.System);
        services.AddSingleton(new Entropy(settings.Get(CoreSettings.InsecureSeed)));
        services.AddSingleton<ServerMetrics>();
        services.AddSingleton<ActivityLog>();
        services.AddSingleton<ISweepable>(provider => provider.GetRequiredService<ActivityLog>());
        services.AddSingleton<Troubles>();
        services.AddSingleton<Restoration>();
        services.AddSingleton<Journal>();
        services.AddSingleton<HouseRules>();
        services.AddSingleton<Visitors>();
        services.AddSingleton<ISessions, WatchedSessions>();
        services.AddSingleton<ServerBudget>();
        services.AddSingleton<ISweepable>(provider => provider.GetRequiredService<ServerBudget>());
        services.AddSingleton<AwakeTables>();
        services.AddSingleton<ISweepable>(provider => provider.GetRequiredService<AwakeTables>());
        services.AddSingleton<TableServices>();
        services.AddSingleton<SeatingServices>();
        services.AddSingleton<Usher>();
        services.AddSingleton<DoorServices>();
        services.AddSingleton<Gate>();
        services.AddSingleton<ISweepable>(provider => provider.GetRequiredService<Gate>());
        services.AddHostedService<Watchdog>().AddHostedService<Housekeeping>();
    }

    private static SqliteStore OpenStore(ServerSettings settings, Microsoft.Extensions.Logging.ILogger log)
    {
        // Snapshots need a clean slate, so an insecure server keeps nothing unless it is given a folder.
        bool isInsecure = settings.IsGiven(CoreSettings.InsecureSeed);
        if (isInsecure && !settings.IsGiven(CoreSettings.Data))
        {
            return new SqliteStore(DataFolder.OpenTemporary());
        }

        string path = settings.Get(CoreSettings.Data) ?? DataFolder.DefaultPath;
        var store = new SqliteStore(DataFolder.OpenToServe(path, needsKey: !isInsecure));
        if (MigratedFolder.Is(path))
        {
            MigratedFolder.MarkIfReused(path, store);
            log.ServesMigratedFolder();
        }

        return store;
    }

    /// <summary>Keeps tables and sessions in this process, unless a feature has put them elsewhere.</summary>
    private static void AddLocalTables(IServiceCollection services)
    {
        if (services.Any(service => service.ServiceType == typeof(ITables)))
        {
            return;
        }

        services.AddSingleton<LocalTables>();
        services.AddSingleton<ITables>(provider => provider.GetRequiredService<LocalTables>());
        services.AddSingleton<ISweepable>(provider => provider.GetRequiredService<LocalTables>());
        services.AddSingleton<LocalSessions>();
        services.AddKeyedSingleton<ISessions>(WatchedSessions.Inner, (provider, _) =>
            provider.GetRequiredService<LocalSessions>()
        );
        services.AddSingleton<ISweepable>(provider => provider.GetRequiredService<LocalSessions>());
        services.AddHostedService(provider => provider.GetRequiredService<LocalTables>());
    }

    private static async Task StartAsync(WebApplication app, Listening listening, ServerSettings settings)
    {
        Proxies.Use(app, settings.Get(TrustedProxies.Setting));
        app.Use(HttpGate.RunInTurnAsync);
        app.UseWebSockets();
        app.Use(Upgrade.CheckVersionAsync);
        app.UseRouting();
        app.Use(HttpGate.GuardAsync);
        foreach (var feature in Features.All)
        {
            feature.MapRoutes(app);
        }

        string key = app.Services.GetRequiredService<SigningKey>().PublicKey;
        var restoration = app.Services.GetRequiredService<Restoration>();
        await app.StartAsync();

        var log = app.Services.GetRequiredService<ILogger<RunningServer>>();
        log.Started(key);
        app.Lifetime.ApplicationStopping.Register(log.Stopping);
        if (restoration.IsFirstStart)
        {
            log.ServesRestoredCopy(restoration.Count);
        }

        listening.WarnOfClearText(log);
        listening.WarnOfShutDoors(log);
        if (settings.IsGiven(CoreSettings.InsecureSeed))
        {
            log.RunsInsecure();
        }
    }
}
