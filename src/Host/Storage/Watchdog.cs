using Fairdice.Host.Storage.Postgres;
using Microsoft.Extensions.Hosting;

namespace Fairdice.Host.Storage;

/// <summary>
/// Notices what hangs rather than fails: a commit, or the whole process. It has a thread of its own, since a hung store
/// can use up the pool's.
/// </summary>
internal sealed class Watchdog(Journal journal, IStore store, TimeProvider time) : IHostedService, IDisposable
{
    private static readonly TimeSpan Every = TimeSpan.FromMilliseconds(250);

    private volatile bool _isStopped;

    public Task StartAsync(CancellationToken cancellationToken)
    {
        // A clock that a test moves jumps by design, and each jump would look like a hang.
        if (time == TimeProvider.System)
        {
            new Thread(Run) { Name = "watchdog", IsBackground = true }.Start();
        }

        return Task.CompletedTask;
    }

    // The watch goes on until the tables have stopped too.
    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public void Dispose() => _isStopped = true;

    private void Run()
    {
        while (!_isStopped)
        {
            journal.Troubles.Beat();
            journal.CheckProgress();
            if (store is PostgresStore)
            {
                journal.Probe();
            }

            Thread.Sleep(Every);
        }
    }
}
