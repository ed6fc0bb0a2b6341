namespace Fairdice.ClientLib.Session;

/// <summary>
/// Finds the moment at which the server has answered a channel, and the channel has nothing more to send.
/// </summary>
/// <param name="onceAnswered">Runs a step after the answers to all that has been sent, unless the link is lost.</param>
internal sealed class Lull(Action<Action> onceAnswered)
{
    // Taking a seat needs four round trips. A table that is busy for longer may never be quiet.
    private const int MostRoundTrips = 8;

    private readonly List<TaskCompletionSource> _waiting = [];
    private int _sent;

    public void Await(TaskCompletionSource waiter)
    {
        _waiting.Add(waiter);
        Probe(waiter, MostRoundTrips);
    }

    public void Sent() => _sent++;

    public void Reconnected() => _waiting.ForEach(waiter => Probe(waiter, MostRoundTrips));

    private void Probe(TaskCompletionSource waiter, int tripsLeft)
    {
        int sentBefore = _sent;
        onceAnswered(() =>
        {
            if (_sent != sentBefore && tripsLeft > 1)
            {
                Probe(waiter, tripsLeft - 1);
                return;
            }

            _waiting.Remove(waiter);
            waiter.TrySetResult();
        });
    }
}
