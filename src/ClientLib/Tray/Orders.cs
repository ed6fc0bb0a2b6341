using Fairdice.Engine.Tray;
using Fairdice.Engine.Tray.Playing;
using Fairdice.Protocol;

namespace Fairdice.ClientLib.Tray;

/// <summary>
/// The entries that a program has asked for and awaits. They go out one at a time, since errors name no command.
/// </summary>
internal sealed class Orders
{
    private readonly Queue<Order> _waiting = new();
    private readonly Dictionary<int, Order> _signed = [];
    private readonly Dictionary<string, Order> _inRounds = new(Names.Comparer);
    private readonly List<(Order Order, TrayEntry Entry, BlindAct Act)> _onBlindDecks = [];
    private Order? _sent;

    public bool AreDone => _waiting.Count == 0 && _sent is null && _signed.Count == 0;

    public void Add(Order order) => _waiting.Enqueue(order);

    /// <summary>
    /// Null if there is none, or if the server would refuse one more for the rolls that are still open.
    /// </summary>
    public Wish? TakeNext()
    {
        if (_signed.Count >= TrayLimits.WaitingPerMember - 1 || !_waiting.TryDequeue(out var next))
        {
            return null;
        }

        _sent = next;
        return next.Wish;
    }

    // A command from before this program's restart has no order, and nor has one that the member owed.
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
        _sent?.Outcome.SetException(new RefusedException(refusal));
        _sent = null;
    }

    public void Ended(TrayEntry entry)
    {
        foreach (var round in entry.Rounds)
        {
            _inRounds.Remove(round.Name, out var sealing);
            sealing?.Outcome.SetResult(entry);
        }

        if (!_signed.Remove(entry.Number, out var order))
        {
            return;
        }

        if (order.AwaitsRound is { } awaited)
        {
            _inRounds[awaited] = order;
            return;
        }

        if (Act.Read(entry.Text) is BlindAct blind)
        {
            _onBlindDecks.Add((order, entry, blind));
            return;
        }

        order.Outcome.SetResult(entry);
    }

    /// <summary>
    /// A command on a blind deck ends when every holder has done its part. It gives its entry with the faces that are
    /// known by then, or else the entry that ended the deck.
    /// </summary>
    public void Settle(TrayEntry latest, IEnumerable<string> busyDecks, BoardView board)
    {
        foreach (var waiting in _onBlindDecks.FindAll(each => !busyDecks.Contains(each.Act.Deck, Names.Comparer)))
        {
            var (order, entry, act) = waiting;
            var cards = board.CardsOf(act.Deck);
            bool hasEnded = Act.Read(latest.Text) is BlindAct { EndsDeck: true };
            _onBlindDecks.Remove(waiting);
            order.Outcome.SetResult(
                hasEnded ? latest : entry with { Cards = [.. entry.Cards.Select(card => cards[card.Position - 1])] }
            );
        }
    }
}

/// <summary>A command, and where its entry is to go.</summary>
/// <param name="Wish">The command.</param>
/// <param name="AwaitsRound">For a seal whose outcome is to be the entry that ends this round.</param>
internal sealed record Order(Wish Wish, string? AwaitsRound = null)
{
    public TaskCompletionSource<TrayEntry> Outcome { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
}
