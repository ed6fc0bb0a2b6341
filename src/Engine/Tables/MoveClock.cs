namespace Fairdice.Engine.Tables;

/// <summary>How long each awaited seat has been waited for.</summary>
internal sealed class MoveClock
{
    private SortedDictionary<int, DateTimeOffset> _since = [];

    public DateTimeOffset? Longest => _since.Count == 0 ? null : _since.Values.Min();

    /// <summary>Seats that were already awaited keep their time.</summary>
    public void Await(IEnumerable<int> seats, DateTimeOffset now)
    {
        if (_since.Count > 0 || seats.Any())
        {
            _since = new(seats.Distinct().ToDictionary(seat => seat, seat => _since.GetValueOrDefault(seat, now)));
        }
    }

    public void Answered(int seat) => _since.Remove(seat);

    public void Clear() => _since.Clear();

    /// <summary>The first seat that has been awaited since <paramref name="cutoff"/> or before.</summary>
    public int? FirstLate(DateTimeOffset cutoff) =>
        _since.Where(wait => wait.Value <= cutoff).Select(wait => (int?)wait.Key).FirstOrDefault();
}
