using System.Diagnostics.Metrics;
using Fairdice.Protocol;
using Prometheus;

namespace Fairdice.Host.Operations;

/// <summary>The server's counters. Counting is one atomic add; the meter reads them only when someone asks.</summary>
internal sealed class ServerMetrics : IDisposable
{
    private readonly Meter _meter = new("fairdice");
    private readonly Lazy<(CollectorRegistry Registry, IDisposable Adapter)> _exporter;
    private readonly long[] _closed = new long[Enum.GetValues<Verdict>().Length];
    private long _commits;
    private long _writes;
    private long _refusals;
    private long _slowReaders;

    public ServerMetrics()
    {
        Total("journal_commits_total", "Transactions committed.", () => _commits);
        Total("journal_writes_total", "Commands and other records committed.", () => _writes);
        Total("refusals_total", "Connections and guesses turned away.", () => _refusals);
        Total("slow_readers_total", "Connections closed for not reading.", () => _slowReaders);
        _meter.CreateObservableCounter(
            "tables_closed_total",
            () =>
                Enum.GetValues<Verdict>()
                    .Select(verdict => new Measurement<long>(
                        _closed[(int)verdict],
                        KeyValuePair.Create<string, object?>("verdict", verdict.Word())
                    )),
            description: "Tables that have ended."
        );
        Gauge("memory_bytes", "The process's resident memory.", () => Environment.WorkingSet);
        Gauge("heap_bytes", "The managed heap.", () => GC.GetTotalMemory(forceFullCollection: false));
        _meter.CreateObservableCounter(
            "cpu_seconds_total",
            () => Environment.CpuUsage.TotalTime.TotalSeconds,
            description: "The process's user and system time."
        );
        _exporter = new(() =>
        {
            var registry = Metrics.NewCustomRegistry();
            var options = new MeterAdapterOptions
            {
                Registry = registry,
                MetricFactory = Metrics.WithCustomRegistry(registry),
                InstrumentFilterPredicate = instrument => instrument.Meter == _meter,
            };
            return (registry, MeterAdapter.StartListening(options));
        });
    }

    /// <summary>Publishes a figure that its owner already keeps.</summary>
    public void Gauge(string name, string description, Func<long> read) =>
        _meter.CreateObservableGauge(name, read, description: description);

    public void Committed(int writes)
    {
        Interlocked.Increment(ref _commits);
        Interlocked.Add(ref _writes, writes);
    }

    public void TableClosed(Verdict verdict) => Interlocked.Increment(ref _closed[(int)verdict]);

    public void Refused() => Interlocked.Increment(ref _refusals);

    public void ClosedSlowReader() => Interlocked.Increment(ref _slowReaders);

    public Task ExportAsync(Stream output, CancellationToken cancellation) =>
        _exporter.Value.Registry.CollectAndExportAsTextAsync(output, cancellation);

    public void Dispose()
    {
        if (_exporter.IsValueCreated)
        {
            _exporter.Value.Adapter.Dispose();
        }

        _meter.Dispose();
    }

    private void Total(string name, string description, Func<long> read) =>
        _meter.CreateObservableCounter(name, read, description: description);
}
