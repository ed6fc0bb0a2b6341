namespace Fairdice.Host.Operations.Budget;

/// <summary>
/// Lets only so much heavy work run at once, which leaves the other cores to everyone else and bounds the memory of
/// work in progress. Nobody waits while it has room.
/// </summary>
/// <remarks>
/// This is fair queueing. A turn moves its client's place back by as long as it took, and whoever would finish first
/// goes next, to judge by their last turn. So a client with short turns passes any number of clients with long ones,
/// and nobody starves.
/// </remarks>
internal sealed class SlowLane(int width)
{
    private const int CrowdPerPlace = 16;

    // A guess, which keeps a stream of newcomers from passing those who are known to be quick.
    private static readonly TimeSpan FirstTurn = TimeSpan.FromMilliseconds(20);

    private readonly Lock _lock = new();
    private readonly PriorityQueue<(TaskCompletionSource Admitted, TimeSpan Place), TimeSpan> _waiting = new();
    private int _inside;

    // The latest place that has been served. Staying away earns nobody an earlier one.
    private TimeSpan _front;

    public bool IsCrowded => _waiting.Count > CrowdPerPlace * width;

    public Task EnterAsync(Account own, Account? address)
    {
        lock (_lock)
        {
            own.Place = Later(_front, Later(own.Place, address?.Place ?? default));
            if (_inside < width)
            {
                _inside++;
                _front = own.Place;
                return Task.CompletedTask;
            }

            var admitted = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _waiting.Enqueue((admitted, own.Place), own.Place + (own.LastTurn ?? FirstTurn));
            return admitted.Task;
        }
    }

    public void Exit(Account own, Account? address, TimeSpan spent)
    {
        lock (_lock)
        {
            address?.Place = Later(address.Place, own.Place) + spent;
            own.Place += spent;
            own.LastTurn = spent;
            if (_waiting.TryDequeue(out var next, out _))
            {
                _front = Later(_front, next.Place);
                next.Admitted.SetResult();
            }
            else
            {
                _inside--;
            }
        }
    }

    private static TimeSpan Later(TimeSpan one, TimeSpan other) => one > other ? one : other;
}
