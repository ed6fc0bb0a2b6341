using System.Data.Common;
using Fairdice.Host.Live.Tables;
using Fairdice.Host.Operations;
using Fairdice.Host.Operations.Settings;
using Fairdice.Host.Storage;
using Microsoft.Extensions.Hosting;

namespace Fairdice.Host.Live;

/// <summary>
/// Sends idle tables to sleep, and drops what has run out: replays, idle sessions and, if the operator asks, old
/// receipts.
/// </summary>
internal sealed class Housekeeping(IEnumerable<ISweepable> sweepables, TableServices services, ServerSettings settings)
    : IHostedService
{
    private static readonly TimeSpan Every = TimeSpan.FromSeconds(30);

    private readonly Lock _sweeping = new();
    private Task _droppingReceipts = Task.CompletedTask;
    private ITimer? _timer;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        services.Budget.NoteFreeDisk(services.Store.FreeBytes);
        _timer = services.Time.CreateTimer(_ => SweepUnlessBusy(), null, Every, Every);
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => _timer?.DisposeAsync().AsTask() ?? Task.CompletedTask;

    private void SweepUnlessBusy()
    {
        if (services.Journal.IsFailing || !_sweeping.TryEnter())
        {
            return;
        }

        try
        {
            Sweep();
        }
        catch (Exception problem) when (problem is DbException or IOException)
        {
            services.Log.SweepFailed(problem.Message);
        }
        finally
        {
            _sweeping.Exit();
        }
    }

    private void Sweep()
    {
        foreach (var sweepable in sweepables)
        {
            sweepable.Sweep();
        }

        services.Budget.NoteFreeDisk(services.Store.FreeBytes);
        if (settings.Get(Limits.ReceiptDays) is { } days && _droppingReceipts.IsCompleted)
        {
            _droppingReceipts = DropReceiptsAsync(services.Time.GetUtcNow().AddDays(-days));
        }
    }

    private async Task DropReceiptsAsync(DateTimeOffset closedBefore)
    {
        try
        {
            bool canStore = true;
            while (canStore && services.Store.HasReceiptsBefore(closedBefore))
            {
                canStore = await services.Journal.SaveAsync(new StoreWrite.DropReceipts(closedBefore));
            }
        }
        catch (DbException problem)
        {
            services.Log.SweepFailed(problem.Message);
        }
    }
}
