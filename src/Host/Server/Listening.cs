using System.Net;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Doors.Transport.Sockets;
using Fairdice.Host.Live.Admin;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Server;

/// <summary>Binds each door's port, with TLS where that is on.</summary>
internal sealed class Listening
{
    private readonly ServerSettings _settings;
    private readonly List<(Door Door, ListenOptions Options)> _open = [];
    private readonly List<(Door Door, int Port)> _leftShut = [];

    public Listening(ServerSettings settings)
    {
        _settings = settings;
        Tls = CertificateFiles.Under(settings) is { } files ? new DoorTls(files) : null;
        string[] plain = Setting.Split(settings.Get(CoreSettings.Plain));
        var names = Features.Doors.Select(door => door.Name).ToList();
        if (plain.Except(names).FirstOrDefault() is { } unknown)
        {
            throw new PlainException($"--plain takes {string.Join(", ", names)}, not '{unknown}'.");
        }

        if (Features.Doors.All(door => door.PortUnder(settings) is null))
        {
            throw new PlainException("Every door is off, so there is nothing to serve.");
        }
    }

    /// <summary>Null if it is off.</summary>
    public DoorTls? Tls { get; }

    /// <summary>Known once the server has started.</summary>
    public IReadOnlyList<(string Door, IPEndPoint Address)> Addresses =>
        [.. _open.Select(open => (open.Door.Name, open.Options.IPEndPoint!))];

    /// <summary>
    /// Has sockets' own threads run the doors, which saves a hop through the thread pool for each message.
    /// It must come before the process's first socket, and suits only a process whose other libraries use none.
    /// </summary>
    public static void RunDoorsInline()
    {
        static void SetDefault(string variable, int value) =>
            Environment.SetEnvironmentVariable(variable, Environment.GetEnvironmentVariable(variable) ?? $"{value}");
        SetDefault("DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS", 1);

        // One core is left for the journal, which also sends every table's lines.
        SetDefault("DOTNET_SYSTEM_NET_SOCKETS_THREAD_COUNT", Math.Max(1, Environment.ProcessorCount - 1));
    }

    public static bool UsesTls(ServerSettings settings, string door) =>
        CertificateFiles.Under(settings) is not null && !Setting.Split(settings.Get(CoreSettings.Plain)).Contains(door);

    public void Configure(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        var handshakeTime = TimeSpan.FromSeconds(_settings.Get(Limits.HandshakeSeconds));
        kestrel.Limits.RequestHeadersTimeout = handshakeTime;
        kestrel.Limits.KeepAliveTimeout = handshakeTime;
        foreach (var door in Features.Doors)
        {
            if (door.PortUnder(_settings) is not { } port)
            {
                continue;
            }

            if (door.IsOptional && !_settings.IsGiven(door.PortSetting) && !IsFree(door, port))
            {
                _leftShut.Add((door, port));
                continue;
            }

            kestrel.Listen(_settings.Get(CoreSettings.Bind), port, listen => Open(door, listen));
        }
    }

    public void WarnOfShutDoors(ILogger log) => _leftShut.ForEach(shut => log.DoorLeftShut(shut.Door.Name, shut.Port));

    public void WarnOfClearText(ILogger log)
    {
        var address = _settings.Get(CoreSettings.Bind);
        if (IPAddress.IsLoopback(address))
        {
            return;
        }

        var wanted = Features.Doors.Where(door => door.PortUnder(_settings) is not null);
        foreach (var door in wanted.Except(_leftShut.Select(shut => shut.Door)).Where(door => !UsesTls(door)))
        {
            log.ListensInClear(door.Name, address);
        }
    }

    private bool IsFree(Door door, int port)
    {
        if (port == 0)
        {
            return true;
        }

        bool isAnotherDoors = Features.Doors.Any(other => other != door && other.PortUnder(_settings) == port);
        if (isAnotherDoors || port > IPEndPoint.MaxPort)
        {
            return false;
        }

        try
        {
            using var trial = SocketListener.Bind(new IPEndPoint(_settings.Get(CoreSettings.Bind), port));
            return true;
        }
        catch (PlainException)
        {
            return false;
        }
    }

    private bool UsesTls(Door door) => UsesTls(_settings, door.Name);

    private void Open(Door door, ListenOptions listen)
    {
        _open.Add((door, listen));
        listen.ApplicationServices.GetRequiredService<OpenDoors>().Add(door.Name, listen, UsesTls(door));
        listen.Protocols = HttpProtocols.Http1;
        var visitors = listen.ApplicationServices.GetRequiredService<Visitors>();
        listen.Use(handler => socket => visitors.WatchAsync(door.Name, socket, handler));
        if (UsesTls(door))
        {
            Tls!.Protect(listen);
        }

        (door.Speak ?? HttpGate.CountConnections)(listen);
    }
}
