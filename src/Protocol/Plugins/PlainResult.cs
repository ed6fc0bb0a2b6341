namespace Fairdice.Protocol.Plugins;

/// <summary>
/// The arguments of a plug-in game's <c>result</c>: the winning seats, or a dash, and then the game's words.
/// </summary>
internal sealed record PlainResult(IReadOnlyList<int> Winners, string Text)
{
    private const string Nobody = "-";

    /// <summary>Null if the arguments are malformed.</summary>
    public static PlainResult? Read(string arguments)
    {
        string[] parts = arguments.Split(' ', 2);
        string text = parts.ElementAtOrDefault(1) ?? "";
        if (parts[0] == Nobody)
        {
            return new PlainResult([], text);
        }

        var seats = parts[0].Split(',').Select(seat => Decimals.Read(seat, least: 1)).ToList();
        return seats.Contains(null) ? null : new PlainResult([.. seats.OfType<int>()], text);
    }

    public override string ToString() =>
        WireText.Words(Winners.Count == 0 ? Nobody : Decimals.Join(Winners, ','), Text);
}
