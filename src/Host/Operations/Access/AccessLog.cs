using System.Net;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Operations.Access;

/// <summary>What is logged of proxies and certificates.</summary>
internal static partial class AccessLog
{
    [LoggerMessage(
        LogLevel.Warning,
        "Requests come through a proxy, so limits by address cannot tell clients apart; start with --trusted-proxy {Proxy}"
    )]
    public static partial void ProxyIsNotTrusted(this ILogger log, IPAddress proxy);

    [LoggerMessage(LogLevel.Information, "TLS now uses the renewed certificate, which runs until {Until:u}")]
    public static partial void CertificateRenewed(this ILogger log, DateTimeOffset until);

    [LoggerMessage(LogLevel.Warning, "TLS goes on with the certificate that it has. {Cause}")]
    public static partial void CertificateKept(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Warning, "The TLS certificate {Path} runs out at {Until:u}; renew it")]
    public static partial void CertificateRunsOut(this ILogger log, string path, DateTimeOffset until);

    [LoggerMessage(LogLevel.Error, "The TLS certificate {Path} expired at {Until:u}, and clients will refuse it")]
    public static partial void CertificateExpired(this ILogger log, string path, DateTimeOffset until);

    [LoggerMessage(
        LogLevel.Error,
        "The TLS certificate {Path} is not valid until {From:u}, and clients will refuse it"
    )]
    public static partial void CertificateIsEarly(this ILogger log, string path, DateTimeOffset from);
}
