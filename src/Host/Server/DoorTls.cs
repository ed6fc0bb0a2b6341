using System.Net.Security;
using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Access;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Core.Features;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Server;

/// <summary>TLS for the doors. Each new connection gets the latest certificate that the files have held.</summary>
internal sealed class DoorTls(CertificateFiles files)
{
    public static readonly TimeSpan LookEvery = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan WarnEvery = TimeSpan.FromDays(1);
    private static readonly TimeSpan LongestNotice = TimeSpan.FromDays(14);

    // A peer that has stopped reading must not keep its connection by that.
    private static readonly TimeSpan GoodbyePatience = TimeSpan.FromSeconds(2);

    private readonly Lock _lock = new();
    private volatile LoadedCertificate _current = files.LoadUnless(current: null)!;
    private string? _lastFailure;
    private DateTimeOffset _nextWarning;

    public void Protect(ListenOptions listen)
    {
        listen.UseHttps(
            new TlsHandshakeCallbackOptions
            {
                OnConnection = _ =>
                    new(new SslServerAuthenticationOptions { ServerCertificateContext = _current.Context }),
            }
        );
        listen.Use(door => connection => ServeAsync(door, connection));
    }

    /// <summary>Takes up a renewed certificate, and warns of one that needs renewing.</summary>
    public void Look(DateTimeOffset now, ILogger log)
    {
        lock (_lock)
        {
            Renew(log);
            if (now >= _nextWarning && WarnOfDates(now, log))
            {
                _nextWarning = now + WarnEvery;
            }
        }
    }

    /// <summary>Kestrel ends a connection without <c>close_notify</c>, which OpenSSL reports as an error.</summary>
    private static async Task ServeAsync(ConnectionDelegate door, ConnectionContext connection)
    {
        var tls = connection.Features.Get<ISslStreamFeature>()!.SslStream;
        await door(connection);
        try
        {
            await tls.ShutdownAsync().WaitAsync(GoodbyePatience);
        }
        catch (Exception problem) when (DoorServices.IsDisconnect(problem) || IsStuck(problem)) { }

        // A door that was cut off may have left a write under way.
        static bool IsStuck(Exception problem) =>
            problem is TimeoutException or NotSupportedException or InvalidOperationException;
    }

    private void Renew(ILogger log)
    {
        try
        {
            if (files.LoadUnless(_current) is { } renewed)
            {
                _current = renewed;
                _nextWarning = default;
                log.CertificateRenewed(renewed.Until);
            }

            _lastFailure = null;
        }
        catch (PlainException failure)
        {
            // A renewal may have written one file, and not yet the other.
            if (failure.Message != _lastFailure)
            {
                log.CertificateKept(failure.Message);
            }

            _lastFailure = failure.Message;
        }
    }

    private bool WarnOfDates(DateTimeOffset now, ILogger log)
    {
        var (from, until) = (_current.From, _current.Until);

        // Tools renew with a third of the life left, so at a sixth they have failed.
        bool runsOut = until - now < (until - from) / 6 && until - now < LongestNotice;
        if (now > until)
        {
            log.CertificateExpired(files.CertificatePath, until);
        }
        else if (now < from)
        {
            log.CertificateIsEarly(files.CertificatePath, from);
        }
        else if (runsOut)
        {
            log.CertificateRunsOut(files.CertificatePath, until);
        }

        return runsOut || now < from;
    }
}
