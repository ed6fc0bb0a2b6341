using System.Globalization;
using Fairdice.Host.Operations.Settings;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting;
using Serilog.Formatting.Compact;
using Serilog.Formatting.Display;

namespace Fairdice.Host.Operations;

/// <summary>Sets up Serilog.</summary>
internal static class Logging
{
    public static Logger Create(ServerSettings settings, TextWriter output)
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
