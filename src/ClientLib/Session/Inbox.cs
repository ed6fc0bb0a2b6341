using System.Threading.Channels;

namespace Fairdice.ClientLib.Session;

/// <summary>All that happens to one table's channel, handled in order and one step at a time.</summary>
/// <param name="handle">Runs a step, and must not throw.</param>
/// <param name="lockstep">Says when, in a test. Without one, the inbox has a task of its own.</param>
internal sealed class Inbox(Action<Action> handle, Lockstep? lockstep)
{
    private readonly Channel<Action> _steps = Channel.CreateUnbounded<Action>(new() { SingleReader = true });
    private volatile bool _isClosed;

    public bool IsEmpty => !_steps.Reader.TryPeek(out _);

    public bool IsClosed => _isClosed;

    public void Start()
    {
        if (lockstep is null)
        {
            _ = Task.Run(RunAsync);
        }
        else
        {
            lockstep.Add(this);
        }
    }

    /// <summary>Adds a step that the server or the connection has caused.</summary>
    public void Post(Action step)
    {
        _steps.Writer.TryWrite(step);
        lockstep?.Wake();
    }

    /// <summary>Adds a step that the library's caller has asked for.</summary>
    public void PostForCaller(Action step)
    {
        if (lockstep is null)
        {
            Post(step);
        }
        else
        {
            lockstep.OnceStill(() => Post(step));
        }
    }

    /// <summary>False if there was nothing to handle.</summary>
    public bool HandleNext()
    {
        if (_isClosed || !_steps.Reader.TryRead(out var step))
        {
            return false;
        }

        handle(step);
        return true;
    }

    public void Close()
    {
        _isClosed = true;
        _steps.Writer.TryComplete();
    }

    private async Task RunAsync()
    {
        while (!_isClosed && await _steps.Reader.WaitToReadAsync().ConfigureAwait(false))
        {
            while (HandleNext()) { }
        }
    }
}
