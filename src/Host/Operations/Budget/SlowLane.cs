using System.Diagnostics;

namespace Fairdice.Host.Operations.Budget;

/// <summary>
/// Lets only so much heavy work run at once, which leaves the other cores to everyone else and bounds the memory of
/// work in progress. Nobody waits while it has room.
/// </summary>
internal sealed class SlowLane(int width)
{
    private readonly Lock _lock = new();
    private readonly PriorityQueue<TaskCompletionSource, double> _waiting = new();
    private int _inside;

    /// <param name="recentWork">
    /// In seconds. The client queues as if it had come that much later, so the lightest go first and nobody starves.
    /// </param>
    public Task EnterAsync(double recentWork)
    {
        lock (_lock)
        {
            if (_inside < width)
            {
                _inside++;
                return Task.CompletedTask;
            }

            var place = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _waiting.Enqueue(place, Stopwatch.GetElapsedTime(0).TotalSeconds + recentWork);
            return place.Task;
        }
    }

    public void Exit()
    {
        lock (_lock)
        {
            if (_waiting.TryDequeue(out var next, out _))
            {
                next.SetResult();
            }
            else
            {
                _inside--;
            }
        }
    }
}
