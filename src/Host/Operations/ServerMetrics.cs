using System.Collections.Concurrent;
using Fairdice.Protocol;
using Prometheus;

namespace Fairdice.Host.Operations;

/// <summary>
/// What the server counts and times, for <c>/metrics</c>, the log's summaries and <c>fairdice admin status</c>.
/// </summary>
internal sealed class ServerMetrics
{
    private const string Prefix = "fairdice_";

    // From a fast disk's commit to a slow player's share.
    private static readonly double[] Seconds = [.0005, .001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10, 60];

    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();
    private readonly ConcurrentDictionary<string, Func<long>> _gauges = new();
    private readonly MetricFactory _factory;
    private readonly Counter _commits;
    private readonly Counter _writes;
    private readonly Counter _refusals;
    private readonly Counter _slowReaders;
    private readonly Counter _rebuilt;
    private readonly Dictionary<Verdict, Counter.Child> _closed;
    private readonly Histogram _commitTime;
    private readonly Histogram _rollTime;

    public ServerMetrics()
    {
        _factory = Metrics.WithCustomRegistry(_registry);
        _commits = Total("journal_commits_total", "Transactions committed.");
        _writes = Total("journal_writes_total", "Commands and other records committed.");
        _refusals = Total("refusals_total", "Connections, guesses and growth turned away.");
        _slowReaders = Total("slow_readers_total", "Connections closed for not reading.");
        _rebuilt = Total("tables_rebuilt_total", "Sleeping tables that were read back from the store.");
        _commitTime = Timing("journal_commit_duration_seconds", "How long the store took over each transaction.");
        _rollTime = Timing("roll_duration_seconds", "From the call of a draw or roll until its result is sent.");

        var closed = Total("tables_closed_total", "Tables that have ended.", "verdict");
        _closed = Enum.GetValues<Verdict>()
            .ToDictionary(verdict => verdict, verdict => closed.WithLabels(verdict.Word()));

        var cpu = Total("cpu_seconds_total", "The process's user and system time.");
        _registry.AddBeforeCollectCallback(() => cpu.IncTo(Environment.CpuUsage.TotalTime.TotalSeconds));
        Gauge("memory_bytes", "The process's resident memory.", () => Environment.WorkingSet);
        Gauge("heap_bytes", "The managed heap.", () => GC.GetTotalMemory(forceFullCollection: false));
    }

    /// <summary>Publishes a figure that its owner already keeps. It is read only when someone asks.</summary>
    public void Gauge(string name, string description, Func<long> read)
    {
        var gauge = _factory.CreateGauge(Prefix + name, description);
        _registry.AddBeforeCollectCallback(() => gauge.Set(read()));
        _gauges[name] = read;
    }

    /// <summary>A gauge's value, or 0 if this server has none of that name.</summary>
    public long Read(string gauge) => _gauges.GetValueOrDefault(gauge)?.Invoke() ?? 0;

    public void Committed(int writes, TimeSpan took)
    {
        _commits.Inc();
        _writes.Inc(writes);
        _commitTime.Observe(took.TotalSeconds);
    }

    public void TableClosed(Verdict verdict) => _closed[verdict].Inc();

    public void TableRebuilt() => _rebuilt.Inc();

    public void Rolled(TimeSpan took) => _rollTime.Observe(took.TotalSeconds);

    public void Refused() => _refusals.Inc();

    public void ClosedSlowReader() => _slowReaders.Inc();

    public Task ExportAsync(Stream output, CancellationToken cancellation) =>
        _registry.CollectAndExportAsTextAsync(output, cancellation);

    private Counter Total(string name, string description, params string[] labels) =>
        _factory.CreateCounter(Prefix + name, description, labels);

    private Histogram Timing(string name, string description) =>
        _factory.CreateHistogram(Prefix + name, description, new HistogramConfiguration { Buckets = Seconds });
}
