using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Microsoft.Extensions.Hosting;

namespace Fairdice.Host.Live;

/// <summary>Drops what has run out: replays, idle sessions and, if the operator asks, old receipts.</summary>
internal sealed class Housekeeping(
    IEnumerable<ISweepable> sweepables,
    Journal journal,
    TimeProvider time,
    ServerSettings settings
) : IHostedService
{
    // Dropping journals scans the whole of that table, so it is done for many at a time.
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(30);

    private ITimer? _timer;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        _timer = time.CreateTimer(_ => Sweep(), null, Every, Every);
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => _timer?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    private void Sweep()
    {
        if (journal.IsFailing)
        {
            return;
        }

        foreach (var sweepable in sweepables)
        {
            sweepable.Sweep();
        }

        if (settings.Get(Limits.ReceiptDays) is { } days)
        {
            journal.Append([new StoreWrite.DropReceipts(time.GetUtcNow().AddDays(-days))], []);
        }
    }
}
