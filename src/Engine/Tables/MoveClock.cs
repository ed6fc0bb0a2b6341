namespace Fairdice.Engine.Tables;

/// <summary>How long each awaited seat has been waited for.</summary>
internal sealed class MoveClock
{
    private SortedDictionary<int, DateTimeOffset> _since = [];

    public DateTimeOffset? Longest => _since.Count == 0 ? null : _since.Values.Min();

    /// <summary>Seats that were already awaited keep their time.</summary>
    public void Await(IEnumerable<int> seats, DateTimeOffset now)
    {
        // Some games never await a seat, and should allocate nothing here.
        if (_since.Count == 0 && !seats.Any())
        {
            return;
        }

        var waits = new SortedDictionary<int, DateTimeOffset>();
        foreach (int seat in seats)
        {
            waits[seat] = _since.GetValueOrDefault(seat, now);
        }

        _since = waits;
    }

    public DateTimeOffset? Since(int seat) => _since.TryGetValue(seat, out var since) ? since : null;

    public void Answered(int seat) => _since.Remove(seat);

    public void Clear() => _since.Clear();

    /// <summary>The first seat that has been awaited since <paramref name="cutoff"/> or before.</summary>
    public int? FirstLate(DateTimeOffset cutoff) =>
        _since.Where(wait => wait.Value <= cutoff).Select(wait => (int?)wait.Key).FirstOrDefault();
}
