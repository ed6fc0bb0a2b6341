using Fairdice.Engine.Tray;

namespace Fairdice.ClientLib.Tray;

/// <summary>
/// Notices an entry that the server sits on. It may know the result, and be waiting to see what the players do.
/// </summary>
internal sealed class OverdueWatch
{
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(10);

    // When each was first seen waiting, or null once it has been reported.
    private Dictionary<int, DateTimeOffset?> _since = [];

    public void Reset() => _since.Clear();

    /// <summary>Gives each overdue entry once.</summary>
    public List<int> Find(IEnumerable<int> awaited, DateTimeOffset now, TrayTerms terms)
    {
        _since = awaited.Distinct().ToDictionary(number => number, number => _since.GetValueOrDefault(number, now));

        // A roll has one deadline for its pledges, and another for its reveals.
        var longest = (2 * terms.Deadline) + Slack;
        List<int> overdue = [.. _since.Where(entry => entry.Value + longest < now).Select(entry => entry.Key)];
        overdue.ForEach(number => _since[number] = null);
        return overdue;
    }
}
