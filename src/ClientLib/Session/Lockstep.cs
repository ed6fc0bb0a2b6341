namespace Fairdice.ClientLib.Session;

/// <summary>
/// Takes the threads' timing out of a test with several clients. Their inboxes take one step each, in the order in
/// which they were started, and whatever a step causes has arrived before the next. A caller's own calls wait until
/// nothing else is left to do, so their order counts and their moment does not.
/// </summary>
/// <param name="delivered">Completes when each line that the server has sent is in its inbox.</param>
internal sealed class Lockstep(Func<Task> delivered)
{
    // Bots that never stop must not keep a caller waiting for ever.
    private const int MostRoundsBeforeCall = 20_000;

    private readonly Lock _lock = new();
    private readonly Queue<Action> _calls = new();
    private readonly List<Inbox> _inboxes = [];
    private bool _isRunning;

    public void Add(Inbox inbox) => OnceStill(() => _inboxes.Add(inbox));

    public void OnceStill(Action call)
    {
        lock (_lock)
        {
            _calls.Enqueue(call);
            Wake();
        }
    }

    public void Wake()
    {
        lock (_lock)
        {
            if (!_isRunning)
            {
                _isRunning = true;
                _ = Task.Run(RunAsync);
            }
        }
    }

    private async Task RunAsync()
    {
        do
        {
            int rounds = 0;
            while (await PlayRoundAsync().ConfigureAwait(false) && rounds < MostRoundsBeforeCall)
            {
                rounds++;
            }
        } while (TakeCallOrStop());
    }

    /// <summary>False if no inbox had anything to do.</summary>
    private async Task<bool> PlayRoundAsync()
    {
        bool hasMoved = false;
        _inboxes.RemoveAll(inbox => inbox.IsClosed);
        foreach (var inbox in _inboxes)
        {
            await delivered().ConfigureAwait(false);
            hasMoved |= inbox.HandleNext();
        }

        return hasMoved;
    }

    private bool TakeCallOrStop()
    {
        lock (_lock)
        {
            _isRunning = _calls.TryDequeue(out var call) || _inboxes.Exists(HasWork);
            call?.Invoke();
            return _isRunning;
        }
    }

    private static bool HasWork(Inbox inbox) => !inbox.IsClosed && !inbox.IsEmpty;
}
