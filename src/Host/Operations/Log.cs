using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Operations;

/// <summary>What the core logs. No message takes a client's line, so no secret can reach a log.</summary>
internal static partial class Log
{
    [LoggerMessage(LogLevel.Information, "Receipts are signed with the key {Key}")]
    public static partial void Started(this ILogger log, string key);

    [LoggerMessage(LogLevel.Information, "Resumed {Tables} open tables")]
    public static partial void Resumed(this ILogger log, long tables);

    [LoggerMessage(
        LogLevel.Warning,
        "The {Door} door listens on {Address} without TLS, so passwords, keys and hands travel in clear"
    )]
    public static partial void ListensInClear(this ILogger log, string door, System.Net.IPAddress address);

    [LoggerMessage(
        LogLevel.Warning,
        "The {Door} door stays shut, as port {Port} is taken; give it another with its own flag"
    )]
    public static partial void DoorLeftShut(this ILogger log, string door, int port);

    [LoggerMessage(LogLevel.Warning, "Secrets follow from --insecure-seed, so no game here is fair")]
    public static partial void RunsInsecure(this ILogger log);

    [LoggerMessage(Message = "Deadlines rest, because {Trouble}: {Cause}")]
    public static partial void TroubleBegan(this ILogger log, LogLevel level, string trouble, string cause);

    [LoggerMessage(LogLevel.Information, "This trouble is over: {Trouble}")]
    public static partial void TroubleEnded(this ILogger log, string trouble);

    [LoggerMessage(LogLevel.Warning, "The server stood still for {Seconds:F0} s, so every deadline starts afresh")]
    public static partial void WasPaused(this ILogger log, double seconds);

    [LoggerMessage(
        LogLevel.Warning,
        "This data folder was migrated to PostgreSQL, so it lacks all play since; serve with --database"
    )]
    public static partial void ServesMigratedFolder(this ILogger log);

    [LoggerMessage(
        LogLevel.Warning,
        "This is a restored copy, so its {Tables} open tables will end: their secrets may have been revealed"
    )]
    public static partial void ServesRestoredCopy(this ILogger log, int tables);

    [LoggerMessage(LogLevel.Information, "Stopping")]
    public static partial void Stopping(this ILogger log);

    [LoggerMessage(Message = "{Name} came in from {Address}")]
    public static partial void Entered(this ILogger log, LogLevel level, string name, System.Net.IPAddress? address);

    [LoggerMessage(Message = "{Opener} opened table {Game}")]
    public static partial void TableOpened(this ILogger log, LogLevel level, string opener, string game);

    [LoggerMessage(Message = "Table {Game} ended {Verdict}, with the receipt {Receipt}")]
    public static partial void TableClosed(
        this ILogger log,
        LogLevel level,
        string game,
        string verdict,
        string receipt
    );

    [LoggerMessage(
        LogLevel.Information,
        "In the last minute: arrivals {Arrivals}, tables opened {Opened}, rolls {Rolls}, endings fair {Fair}, "
            + "fail {Failed}, fraud {Fraud}. Now: connections {Connections}, open tables {Tables}"
    )]
    public static partial void Summary(
        this ILogger log,
        int arrivals,
        int opened,
        int rolls,
        int fair,
        int failed,
        int fraud,
        long connections,
        long tables
    );

    [LoggerMessage(LogLevel.Error, "Table {Game} hit a bug")]
    public static partial void TableFaulted(this ILogger log, Exception bug, string game);

    [LoggerMessage(LogLevel.Error, "Table {Game} cannot be resumed; restore the database from a backup: {Cause}")]
    public static partial void TableDamaged(this ILogger log, string game, string cause);

    [LoggerMessage(LogLevel.Warning, "Table {Game} cannot be read just now, and will be tried again: {Cause}")]
    public static partial void TableUnreadable(this ILogger log, string game, string cause);

    [LoggerMessage(LogLevel.Warning, "Housekeeping could not read the store, and will try again: {Cause}")]
    public static partial void SweepFailed(this ILogger log, string cause);

    [LoggerMessage(LogLevel.Error, "A connection hit a bug, and was closed")]
    public static partial void ConnectionFaulted(this ILogger log, Exception bug);
}
