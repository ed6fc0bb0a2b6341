namespace Fairdice.Host.Terminals.Drawing;

/// <summary>Numbers and lists, as they stand in a sentence.</summary>
internal static class Wording
{
    private const int MostListed = 8;

    public static string Count(int number, string noun) => number == 1 ? $"1 {noun}" : $"{number} {noun}s";

    /// <summary><c>ann, bob and cat</c>.</summary>
    public static string List(IEnumerable<string> items, string conjunction = "and")
    {
        var all = items.ToList();
        if (all.Count > MostListed)
        {
            all = [.. all.Take(MostListed - 1), $"{all.Count - MostListed + 1} more"];
        }

        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }

    public static string Time(int seconds) =>
        seconds switch
        {
            <= 3600 => $"{seconds / 60}:{seconds % 60:00}",
            < 2 * 86400 => Count(seconds / 3600, "hour"),
            _ => Count(seconds / 86400, "day"),
        };
}
