using System.Net;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Doors.Admin;

/// <summary>What the admin routes log.</summary>
internal static partial class AdminLog
{
    [LoggerMessage(LogLevel.Warning, "The operator ({Operator}) ordered `{Order}`: {Outcome}")]
    public static partial void OperatorActed(this ILogger log, string @operator, string order, string outcome);

    [LoggerMessage(LogLevel.Debug, "The operator ({Operator}) asked for {Report}")]
    public static partial void OperatorAsked(this ILogger log, string @operator, string report);

    [LoggerMessage(LogLevel.Warning, "An admin request from {Address} lacked the token")]
    public static partial void AdminRefused(this ILogger log, IPAddress address);

    [LoggerMessage(
        LogLevel.Warning,
        "`fairdice admin` will need a token here, since the data folder cannot be written: {Cause}"
    )]
    public static partial void NoLocalAdmin(this ILogger log, string cause);
}
