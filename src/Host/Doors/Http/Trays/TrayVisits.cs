using Fairdice.Host.Doors.Transport;
using Fairdice.Host.Storage;
using Fairdice.Protocol;
using Microsoft.AspNetCore.Http;

namespace Fairdice.Host.Doors.Http.Trays;

/// <summary>
/// Gives each request its session for as long as it lasts. A session has one connection, so its requests take turns.
/// </summary>
internal sealed class TrayVisits(DoorServices services, IStore store)
{
    // Longer than a roll takes with the usual terms, and shorter than proxies commonly wait.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(45);

    private static readonly Refusal TimedOut = new(
        ErrorCodes.Unavailable,
        "the tray has not got to that yet, and still may; send it again with the same Idempotency-Key"
    );

    private readonly Dictionary<string, Task> _lastInLine = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="context">The request.</param>
    /// <param name="key">Its session's key, or null for a new session.</param>
    /// <param name="wish">The name that a new session would like.</param>
    /// <param name="act">What to do as that session.</param>
    public async Task<Result<T>> RunAsync<T>(
        HttpContext context,
        string? key,
        string? wish,
        Func<TrayVisit, Task<Result<T>>> act
    )
        where T : class
    {
        using var patience = new CancellationTokenSource(Patience, services.Time);
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(
            patience.Token,
            context.RequestAborted,
            services.Lifetime.ApplicationStopping
        );
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var visit = new TrayVisit(services, store, context.Connection.RemoteIpAddress, ended.Token);
        try
        {
            await (key is null ? Task.CompletedTask : GetInLine(key, done.Task)).WaitAsync(ended.Token);
            return await visit.LogInAsync(key, wish) ?? await act(visit);
        }
        catch (OperationCanceledException)
        {
            return TimedOut;
        }
        catch (System.Data.Common.DbException)
        {
            return Journal.Unavailable;
        }
        finally
        {
            try
            {
                await visit.LeaveAsync();
            }
            finally
            {
                done.SetResult();
            }
        }
    }

    /// <summary>
    /// Gives what to wait for. A request that gives up early must not let the next one past those before it.
    /// </summary>
    private Task GetInLine(string key, Task done)
    {
        lock (_lastInLine)
        {
            var earlier = _lastInLine.GetValueOrDefault(key, Task.CompletedTask);
            var all = Task.WhenAll(earlier, done);
            _lastInLine[key] = all;
            all.ContinueWith(_ => Forget(key, all), TaskScheduler.Default);
            return earlier;
        }
    }

    private void Forget(string key, Task last)
    {
        lock (_lastInLine)
        {
            if (_lastInLine.GetValueOrDefault(key) == last)
            {
                _lastInLine.Remove(key);
            }
        }
    }
}
