using System.Globalization;
using Fairdice.Host.Operations.Settings;
using Microsoft.Extensions.Logging;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Extensions.Logging;
using Serilog.Formatting;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;
using ILogger = Microsoft.Extensions.Logging.ILogger;

namespace Fairdice.Host.Operations;

/// <summary>Sets up Serilog.</summary>
internal static class Logging
{
    public static ILoggerFactory Create(ServerSettings settings, TextWriter output) =>
        new UnscopedFactory(new SerilogLoggerFactory(CreateLogger(settings, output), dispose: true));

    private static Logger CreateLogger(ServerSettings settings, TextWriter output)
    {
        ITextFormatter format =
            settings.Get(CoreSettings.LogFormat) == "json"
                ? new RenderedCompactJsonFormatter()
                : new MessageTemplateTextFormatter(
                    "{UtcTimestamp:yyyy-MM-dd HH:mm:ss} {Level:u3} {Message:lj}{NewLine}{Exception}",
                    CultureInfo.InvariantCulture
                );
        var level = Enum.Parse<LogEventLevel>(settings.Get(CoreSettings.LogLevel), ignoreCase: true);
        return new LoggerConfiguration()
            .MinimumLevel.Is(level)
            // The framework's own lines would show request URLs, and a URL may hold the password.
            .MinimumLevel.Override("Microsoft", LogEventLevel.Error)
            // Orleans tells of every placement and retry, some of it through Polly and under our own service's name.
            .MinimumLevel.Override("Orleans", LogEventLevel.Fatal)
            .MinimumLevel.Override("Polly", LogEventLevel.Fatal)
            .MinimumLevel.Override("Fairdice.Host.Cluster.NodeService", LogEventLevel.Warning)
            // What the operator does is logged at any level.
            .MinimumLevel.Override(
                "Fairdice.Host.Doors.Admin.AdminRoutes",
                level < LogEventLevel.Warning ? level : LogEventLevel.Warning
            )
            // A failure to start is already told as one sentence.
            .Filter.ByExcluding(entry => entry.Exception is PlainException)
            .WriteTo.Sink(new WriterSink(format, output))
            .CreateLogger();
    }

    /// <summary>
    /// Kestrel opens a scope for each connection. That takes memory for the connection's whole life, and time whenever
    /// its code resumes, to add an ID that means nothing to the log's reader.
    /// </summary>
    private sealed class UnscopedFactory(ILoggerFactory inner) : ILoggerFactory
    {
        public ILogger CreateLogger(string categoryName) => new UnscopedLogger(inner.CreateLogger(categoryName));

        public void AddProvider(ILoggerProvider provider) => inner.AddProvider(provider);

        public void Dispose() => inner.Dispose();
    }

    private sealed class UnscopedLogger(ILogger inner) : ILogger
    {
        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => inner.IsEnabled(logLevel);

        public void Log<TState>(
            LogLevel logLevel,
            EventId eventId,
            TState state,
            Exception? exception,
            Func<TState, Exception?, string> formatter
        ) => inner.Log(logLevel, eventId, state, exception, formatter);
    }

    private sealed class WriterSink(ITextFormatter format, TextWriter output) : ILogEventSink
    {
        public void Emit(LogEvent logEvent)
        {
            using var line = new StringWriter(CultureInfo.InvariantCulture);
            format.Format(logEvent, line);
            lock (output)
            {
                output.Write(line.ToString());
            }
        }
    }
}
