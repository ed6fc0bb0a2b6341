namespace Fairdice.Engine.Story.Evaluation;

/// <summary>
/// The assignments in document order, between the places where the story may still grow. A new assignment makes the
/// stores after it stale, and they are worked out again only when someone asks. What lies before the first place can
/// never change, and is dropped.
/// </summary>
internal sealed class Flow
{
    private readonly LinkedList<Entry> _entries = [];
    private readonly Budget _budget;

    // The stores up to here are fresh, and all later ones are stale.
    private LinkedListNode<Entry> _fresh;
    private int _staleScoring;

    public Flow(Store first, Budget budget)
    {
        _budget = budget;
        _fresh = _entries.AddFirst(new Entry(null, false) { After = first });
    }

    /// <summary>The place at which the story starts.</summary>
    public LinkedListNode<Entry> Open() => _entries.AddLast(new Entry(null, false));

    /// <summary>A new place just before one whose store has been read.</summary>
    public LinkedListNode<Entry> Split(LinkedListNode<Entry> place) =>
        _entries.AddBefore(place, new Entry(null, false) { After = StoreAt(place) });

    public Store StoreAt(LinkedListNode<Entry> place)
    {
        while (place.Value.After is null)
        {
            Freshen();
        }

        return place.Value.After;
    }

    /// <summary>A store that holds the scores as they are at the story's end.</summary>
    public Store StoreForScores()
    {
        while (_staleScoring > 0)
        {
            Freshen();
        }

        return _fresh.Value.After!;
    }

    /// <summary>Adds a change just before a place.</summary>
    public void Add(LinkedListNode<Entry> place, Func<Store, Store> change, bool isScoring)
    {
        var after = change(StoreAt(place));
        _entries.AddBefore(place, new Entry(change, isScoring) { After = after });
        place.Value.After = after;
        for (; _fresh != place; _fresh = _fresh.Previous!)
        {
            _fresh.Value.After = null;
            _staleScoring += _fresh.Value.IsScoring ? 1 : 0;
        }

        Trim();
        if (_entries.Count > StoryLimits.WaitingAssignments)
        {
            throw new RunawayException(
                $"over {StoryLimits.WaitingAssignments} assignments and pauses wait behind an open choice"
            );
        }
    }

    /// <summary>Nothing more can be added at this place, whose store has been read.</summary>
    public void Close(LinkedListNode<Entry> place)
    {
        _fresh = _fresh == place ? place.Previous! : _fresh;
        _entries.Remove(place);
        Trim();
    }

    private void Trim()
    {
        while (_entries.First!.Next is { Value: { Change: not null, After: not null } })
        {
            _entries.RemoveFirst();
        }
    }

    private void Freshen()
    {
        var next = _fresh.Next!;
        _budget.Steps.Spend();
        next.Value.After = next.Value.Change?.Invoke(_fresh.Value.After!) ?? _fresh.Value.After;
        _staleScoring -= next.Value.IsScoring ? 1 : 0;
        _fresh = next;
    }

    /// <summary>A change, or else a place. <see cref="After"/> is null while it is stale.</summary>
    internal sealed record Entry(Func<Store, Store>? Change, bool IsScoring)
    {
        public Store? After { get; set; }
    }
}
