using System.Net;
using Fairdice.Protocol;
using Microsoft.Extensions.Logging;

namespace Fairdice.Host.Operations;

/// <summary>
/// Tells what the server has been doing. A club's server logs each arrival and each table. A busy one would drown in
/// those, so beyond a few a minute they are logged only at the debug level, and a summary counts them all.
/// </summary>
internal sealed class ActivityLog(ServerMetrics metrics, TimeProvider time, ILogger<ActivityLog> log) : ISweepable
{
    public const int LinesPerMinute = 60;

    private readonly Lock _lock = new();
    private Tally _minute = new(time.GetUtcNow());

    public DateTimeOffset Started { get; } = time.GetUtcNow();

    public void Entered(string name, IPAddress? address)
    {
        var level = Count(tally => tally.Arrivals++);
        log.Entered(level, name, address);
    }

    public void TableOpened(string game, string opener)
    {
        var level = Count(tally => tally.Opened++);
        log.TableOpened(level, opener, game);
    }

    public void TableClosed(string game, Verdict verdict, string? reason, string receiptId)
    {
        metrics.TableClosed(verdict);
        var level = Count(tally => tally.Closed[(int)verdict]++);
        string outcome = reason is null ? verdict.Word() : $"{verdict.Word()} ({reason})";
        log.TableClosed(level, game, outcome, receiptId);
    }

    public void Rolled(TimeSpan took)
    {
        metrics.Rolled(took);
        lock (_lock)
        {
            _minute.Rolls++;
        }
    }

    /// <summary>Sums up the last minute, unless nothing happened in it.</summary>
    public void Sweep()
    {
        Tally past;
        lock (_lock)
        {
            if (time.GetUtcNow() - _minute.Since < TimeSpan.FromSeconds(59))
            {
                return;
            }

            past = _minute;
            _minute = new Tally(time.GetUtcNow());
        }

        if (past.Lines + past.Rolls > 0 && log.IsEnabled(LogLevel.Information))
        {
            int Closed(Verdict verdict) => past.Closed[(int)verdict];
            log.Summary(
                past.Arrivals,
                past.Opened,
                past.Rolls,
                Closed(Verdict.Fair),
                Closed(Verdict.Fail),
                Closed(Verdict.Fraud),
                metrics.Read("connections"),
                metrics.Read("tables_open")
            );
        }
    }

    /// <summary>Gives the level for the event's own line.</summary>
    private LogLevel Count(Action<Tally> add)
    {
        lock (_lock)
        {
            add(_minute);
            _minute.Lines++;
            return _minute.Lines <= LinesPerMinute ? LogLevel.Information : LogLevel.Debug;
        }
    }

    private sealed record Tally(DateTimeOffset Since)
    {
        public int Lines { get; set; }

        public int Arrivals { get; set; }

        public int Opened { get; set; }

        public int Rolls { get; set; }

        public int[] Closed { get; } = new int[Enum.GetValues<Verdict>().Length];
    }
}
