namespace Fairdice.Protocol.Parsing;

/// <summary>The <c>G GAME | P MESSAGE</c> frame around every table message, in both directions.</summary>
internal static class Envelope
{
    public static bool IsStartOf(ReadOnlySpan<char> line) => line is ['G' or 'g', ' ', ..];

    public static bool TryOpen(ReadOnlySpan<char> line, out string game, out ReadOnlySpan<char> message)
    {
        int bar = line.IndexOf('|');
        var name = bar < 0 ? [] : line[1..bar].Trim(' ');
        var rest = line[(bar + 1)..].TrimStart(' ');
        bool framed = Names.IsValid(name) && rest is ['P' or 'p', ' ', ..];
        game = framed ? name.ToString() : "";
        message = framed ? rest[1..].TrimStart(' ') : [];
        return framed;
    }
}
