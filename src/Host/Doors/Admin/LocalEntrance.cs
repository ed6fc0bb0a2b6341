using System.Text.Json;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Doors.Admin;

/// <summary>Where a server can be reached from its own machine, and with what.</summary>
internal sealed record LocalPass(int Port, string Token)
{
    /// <summary>Nodes on one machine may share a folder, so each has a file of its own.</summary>
    public const string Files = "admin-*.json";
}

/// <summary>
/// A loopback port for the admin routes alone, named in a private file in the data folder. It works whatever the doors'
/// state: off, full, under TLS, or closed by a ban or a drain.
/// </summary>
internal sealed class LocalEntrance(ServerSettings settings, AdminGate gate, ILogger<LocalEntrance> log)
    : IHostedLifecycleService
{
    private ListenOptions? _listener;
    private string? _written;

    private int Port => _listener!.IPEndPoint!.Port;

    // The base port is the same after a restart, so a killed server's file is replaced. But any number of nodes may
    // have 0.
    private int Label => settings.Get(CoreSettings.Port) is > 0 and var first ? first : Port;

    /// <summary>Null if there is to be no entrance, as on a server that keeps nothing.</summary>
    public static string? FolderOf(ServerSettings settings)
    {
        if (settings.Get(AdminFeature.Local) == "off")
        {
            return null;
        }

        return settings.Get(CoreSettings.Data)
            ?? (settings.IsGiven(CoreSettings.InsecureSeed) ? null : DataFolder.DefaultPath);
    }

    public void Open(ListenOptions listener)
    {
        listener.Protocols = HttpProtocols.Http1;
        _listener = listener;
    }

    public Task KeepToAdminAsync(HttpContext context, RequestDelegate next)
    {
        if (context.Connection.LocalPort != Port || context.Request.Path.StartsWithSegments("/admin"))
        {
            return next(context);
        }

        context.Response.StatusCode = StatusCodes.Status404NotFound;
        return Task.CompletedTask;
    }

    public Task StartedAsync(CancellationToken cancellationToken)
    {
        string folder = FolderOf(settings)!;
        string path = Path.Combine(folder, LocalPass.Files.Replace("*", $"{Label}", StringComparison.Ordinal));
        try
        {
            DataFolder.CreatePrivate(folder);
            File.Delete(path);
            using var file = DataFolder.OpenPrivate(path, FileMode.CreateNew);
            JsonSerializer.Serialize(file, new LocalPass(Port, gate.LocalToken), JsonSerializerOptions.Web);
            _written = path;
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            log.NoLocalAdmin(problem.Message);
        }

        return Task.CompletedTask;
    }

    public Task StoppedAsync(CancellationToken cancellationToken)
    {
        if (File.Exists(_written))
        {
            File.Delete(_written);
        }

        return Task.CompletedTask;
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
