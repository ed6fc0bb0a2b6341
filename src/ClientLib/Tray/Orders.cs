using Fairdice.Engine.Tray;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tray;

/// <summary>The entries that a program has asked for and awaits. They go out one at a time, since errors name no command.</summary>
internal sealed class Orders
{
    private readonly Queue<(Wish Wish, TaskCompletionSource<TrayEntry> Outcome)> _waiting = new();
    private readonly Dictionary<int, TaskCompletionSource<TrayEntry>> _signed = [];
    private TaskCompletionSource<TrayEntry>? _sent;

    public bool AreDone => _waiting.Count == 0 && _sent is null && _signed.Count == 0;

    public void Add(Wish wish, TaskCompletionSource<TrayEntry> outcome) => _waiting.Enqueue((wish, outcome));

    /// <summary>Null if there is none, or if the server would refuse one more for the rolls that are still open.</summary>
    public Wish? TakeNext()
    {
        if (_signed.Count >= TrayLimits.WaitingPerMember - 1 || !_waiting.TryDequeue(out var next))
        {
            return null;
        }

        _sent = next.Outcome;
        return next.Wish;
    }

    // A command from before this program's restart has no order.
    public void Entered(int number)
    {
        if (_sent is not null)
        {
            _signed[number] = _sent;
            _sent = null;
        }
    }

    public void Refused(Refusal refusal)
    {
        _sent?.SetException(new RefusedException(refusal));
        _sent = null;
    }

    public void Ended(TrayEntry entry)
    {
        if (_signed.Remove(entry.Number, out var outcome))
        {
            outcome.SetResult(entry);
        }
    }
}
